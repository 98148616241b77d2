package file

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// odemis reads the debug log and the errors of the tmcm driver in Delmic's odemis.
type odemis struct {
	clock    clock
	dated    string       // the last line that may begin with a time, which a traceback's own lines lack
	request  []byte       // the last one
	sent     capture.Time // when that was
	logged   bool         // it was in the debug log, not only in an error
	answered bool
	told     bool // that replies are rebuilt
}

func newOdemis(head []string) parser { return &odemis{clock: clock{head: head}} }

const odemisFields = `(\d+)[,;] (\d+)[,;] (\d+)[,;] (\d+)[,;] (-?\d+) \((\d+)\)`

var (
	odemisStart = regexp.MustCompile(`(?i)\b(Sending|Received) \d+[,;] `)
	odemisFrame = regexp.MustCompile(`(?i)\b(Sending|Received) ` + odemisFields)
)

// An error has the reply's status and value, and then the request. It is
// printed as a sentence, or as Python shows its arguments.
const (
	odemisSentence  = `\b(\d+): [a-z ]+\(val = (-?\d+)[,;] reply from `
	odemisArguments = `TMCLError(?:: )?\((\d+)[,;] (-?\d+)[,;] u?['"]`
)

var odemisError = lazyPattern(`(?i)(?:` + odemisSentence + `|` + odemisArguments + `)(?:` + odemisFields + `)?`)

func (o *odemis) line(s string, out *output) result {
	if isDigit(s[0]) {
		o.dated = s
	}
	if containsFold(s, "reply from ") || containsFold(s, "tmclerror") {
		return o.refusal(s, out)
	}
	if o.logged && !o.answered && odemisTimeout().MatchString(s) {
		out.timedOut()
		return ignored
	}
	at := odemisStart.FindStringIndex(s)
	if at == nil {
		return skipped
	}
	m := odemisFrame.FindStringSubmatch(s)
	if m == nil {
		return broken
	}
	frame, ok := frameOf(m[2:], 10)
	if !ok {
		return broken
	}
	o.clock.stamp(s[:at[0]])
	if strings.EqualFold(m[1], "sending") {
		o.send(frame, out)
		o.logged = true
	} else {
		o.receive(frame, out)
	}
	return parsed
}

func (o *odemis) send(request []byte, out *output) {
	out.serial(out.bus(busKey{}), o.clock.now, capture.TX, request)
	o.request, o.sent = request, o.clock.now
	o.logged, o.answered = false, false
}

func (o *odemis) receive(reply []byte, out *output) {
	out.serial(out.bus(busKey{}), o.clock.now, capture.RX, reply)
	o.answered = true
}

// refusal reads an error, unless the lines before have shown its exchange.
func (o *odemis) refusal(s string, out *output) result {
	m := odemisError().FindStringSubmatch(s)
	if m == nil {
		return skipped
	}
	status, value := m[1]+m[3], m[2]+m[4] // only one spelling has matched
	request, ok := frameOf(m[5:], 10)
	if !ok {
		return broken
	}
	reply, ok := rebuiltReply(request, status, value)
	if !ok {
		return broken
	}
	if o.logged && o.answered {
		return ignored // a debug log shows each exchange before its error
	}
	if _, hasTime := o.clock.stamp(s); !hasTime {
		o.clock.stamp(o.dated)
	}
	isLastRequest := slices.Equal(request, o.request)
	if isLastRequest && o.answered && o.sent == o.clock.now {
		return ignored // one error, printed again
	}
	if !isLastRequest || o.answered {
		o.send(request, out)
	}
	o.receive(reply, out)
	if !o.told {
		o.told = true
		out.notice(fmt.Sprintf("an error of odemis gives the request, but only the status and the value of the reply. "+
			"The reply's other bytes are rebuilt: the request's address and command, the usual reply address %d, and the checksum.", tmcl.FactoryHost))
	}
	return parsed
}

// rebuiltReply returns the reply with this status and value. The driver raises
// its error only for a reply that has the request's command and a right checksum.
func rebuiltReply(request []byte, status, value string) ([]byte, bool) {
	decimal := func(c byte) string { return strconv.Itoa(int(c)) }
	fields := []string{decimal(tmcl.FactoryHost), decimal(request[tmcl.AtAddress]), status, decimal(request[tmcl.AtOpcode]), value}
	reply, ok := frameOf(fields, 10)
	return append(reply, serialframe.Checksum(reply)), ok
}
