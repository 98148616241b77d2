package decode

import (
	"cmp"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Global parameters in bank 0 that change what is on the wire.
const (
	serialAddress   = 66
	canID           = 71
	canSecondary    = 83
	serialSecondary = 87
	suppressReply   = 255
)

const (
	maxModules = 4096 // CAN IDs over 255 whose state is kept
	maxCounted = 1000 // requests or replies; more would change no weight
	// A restart takes about 5 s. With no times, it may swallow this many requests.
	restartTime     = int64(8 * time.Second)
	restartRequests = 16
)

// knowledge is what the traffic so far has shown.
type knowledge struct {
	asked, answered   [256]bool // by the low byte of a module's address
	askedAgain        [256]bool // one request may have been a chance match
	hosts             [256]bool
	opcodes           [256]bool
	noise             int // bytes of it lately
	requests, replies int // so far, up to maxCounted
	anyAnswered       bool
	anyHost           bool
	near              [256]module
	far               map[int]*module
	overflow          module
}

// module is the state of one address.
type module struct {
	answers       bool  // it has replied
	listens       bool  // on CAN, its ID is proved to carry requests
	missed        bool  // its last request went unanswered
	doubled       uint8 // for how many more replies it counts as replying twice to one request
	downloading   bool
	saysStored    bool // it answers status 101 while it is downloading, as some simulators do not
	suppressed    bool
	readsAnswered bool // while replies are suppressed
	ascii         bool
	mute          bool // it does not echo ASCII lines
	secondary     bool // the address is a second one of the module at otherAddress
	moving        bool // the module is between this address and otherAddress
	otherAddress  int
	second        int // its own secondary address, which other modules may share
	restarting    int // requests that may still go unanswered
	restartedAt   int64
	erasingSince  int64 // the place of the first erase since it last answered another command, or 0
}

func (k *knowledge) module(address int) *module {
	if uint(address) <= maxAddress {
		return &k.near[address]
	}
	if m := k.far[address]; m != nil {
		return m
	}
	if address == None || len(k.far) == maxModules {
		k.overflow = module{}
		return &k.overflow
	}
	if k.far == nil {
		k.far = map[int]*module{}
	}
	m := new(module)
	k.far[address] = m
	return m
}

// setting returns the global parameter in bank 0 that q sets or reads, or None.
func setting(q *Frame) int {
	isRun := q.HasOperands && !q.Stored
	isGlobal := q.Opcode == SGP || q.Opcode == GGP
	if !isGlobal || !isRun || q.Motor != 0 {
		return None
	}
	return int(q.Type)
}

// NewAddress returns the address or CAN ID that the request gives the module
// on this bus, or None.
func (f *Frame) NewAddress() int {
	if f.Opcode != SGP || f.Value < 0 {
		return None
	}
	switch setting(f) {
	case serialAddress:
		return either(f.Bus.CAN, None, int(f.Value))
	case canID:
		return either(f.Bus.CAN, int(f.Value), None)
	}
	return None
}

func isRead(opcode Opcode) bool { return opcode == GAP || opcode == GGP || opcode == GIO }

// withholdsReply reports whether the module was told not to answer such a command.
func (m *module) withholdsReply(opcode Opcode) bool {
	return m.suppressed && (!m.readsAnswered || !isRead(opcode))
}

func setsSuppression(q *Frame) bool { return q.Opcode == SGP && setting(q) == suppressReply }

// sent applies what a request does whether or not it is answered, and works
// out whether it must be.
func (b *bus) sent(q *Frame) {
	m := b.module(q.Address)
	b.askedAgain[byte(q.Address)] = b.asked[byte(q.Address)]
	b.asked[byte(q.Address)] = true
	b.requests = min(b.requests+1, maxCounted)
	if q.HasOpcode {
		b.opcodes[q.Opcode] = true
	}
	q.Stored = m.downloading && q.HasOpcode && q.Opcode.isStorable()
	if m.secondary || m.moving {
		q.alias = int32(m.otherAddress)
		q.optional = true
	}
	if m.withholdsReply(q.Opcode) || q.IsProbe() {
		q.optional = true
	}
	if m.restarting > 0 {
		if !q.Time.Known() {
			m.restarting--
		} else if q.Time.Nanos-m.restartedAt > restartTime {
			m.restarting = 0
		}
		q.optional = q.optional || m.restarting > 0
	}
	m.ascii = q.Form == ASCII && q.HasOpcode
	switch {
	case !q.HasOpcode: // BIN
		q.optional = true
	case q.Restarts():
		q.optional = true
		m.downloading, m.suppressed = false, false
		m.restarting = restartRequests
		m.restartedAt = q.Time.Nanos
	case q.Opcode == EnterASCII:
		q.optional = true
		m.ascii = true
		m.mute = false
	case q.Opcode == tmcl.BootErase:
		m.erasingSince = cmp.Or(m.erasingSince, q.place)
	case q.Opcode == StartDownload:
		m.downloading = true
	case q.Opcode == QuitDownload, q.Opcode == RunApplication, q.Opcode == ResetApplication:
		m.downloading = false
	case setsSuppression(q):
		q.optional = true
		m.suppressed = q.Value != 0
		m.readsAnswered = false // that depends on the model, so see if they are
	case q.NewAddress() != None:
		q.alias = int32(q.NewAddress())
	}
}

// confirmed applies what only the reply to q shows.
func (b *bus) confirmed(q, r *Frame) {
	m := b.module(q.Address)
	m.missed = false
	m.readsAnswered = m.readsAnswered || isRead(q.Opcode)
	if !q.Restarts() {
		m.restarting = 0
	}
	if q.Opcode != tmcl.BootErase {
		m.erasingSince = 0
	}
	if r.Address == q.Address {
		m.answers = true
	}
	if m.moving { // the module has shown which of its two addresses is in force
		other := b.module(m.otherAddress)
		m.moving, other.moving = false, false
	}
	if r.HasStatus && r.Status == Stored {
		q.Stored = q.Stored || r.Pairing == Joined
		r.Stored = true
		m.downloading, m.saysStored = true, true
	}
	if q.Stored && m.saysStored && r.HasStatus && r.Status == OK { // the end of the download was not heard
		q.Stored = r.Pairing != Joined
		r.Stored, m.downloading = false, false
	}
	if r.Refused() { // take back what sent assumed
		m.downloading = m.downloading && q.Opcode != StartDownload
		m.ascii = m.ascii && q.Opcode != EnterASCII
		m.suppressed = m.suppressed && !setsSuppression(q)
		return
	}
	b.applied(q, r.Result)
}

// applied notes a setting that the module took or reported.
func (b *bus) applied(q *Frame, result int32) {
	number := setting(q)
	if number == None {
		return
	}
	value := int(result)
	if q.Opcode == SGP {
		value = int(q.Value)
	}
	switch {
	case number == suppressReply && q.Opcode == GGP:
		b.module(q.Address).suppressed = value == 1
	case number == either(b.CAN, canSecondary, serialSecondary):
		second := b.module(value)
		if value > 0 && value != q.Address {
			second.secondary, second.otherAddress = true, q.Address
			b.module(q.Address).second = value
		}
	case q.NewAddress() != None && value != q.Address:
		// The change may take effect now or only at the next restart.
		old, fresh := b.module(q.Address), b.module(value)
		old.moving, old.otherAddress = true, value
		fresh.moving, fresh.otherAddress = true, q.Address
	}
}
