package tmclsniff

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	factoryBaud = 9600
	autoBaud    = -1
	maxCANID    = 1<<29 - 1
)

// setting is the value of a flag, for one bus or for all.
type setting struct {
	bus    string
	number int // a rate, an ID, or an address, which may be decode.None
	model  *dissect.Model
}

func (s setting) covers(bus string) bool {
	return s.bus == "" || s.bus == bus || strings.HasPrefix(bus, s.bus+":")
}

// settings holds the flags that can be limited to a bus.
type settings struct {
	bauds, models, requestIDs, replyIDs []setting

	lock  sync.Mutex // a pipe's buses are named in its own goroutine
	names []string
}

func newSettings(options Options, catalog *dissect.Catalog) (*settings, error) {
	s := new(settings)
	id := func(value string) (setting, error) {
		n, err := parseNumber(value, maxCANID)
		return setting{number: n}, err
	}
	for _, flag := range []struct {
		name   string
		values []string
		list   *[]setting
		parse  func(string) (setting, error)
	}{
		{"--baud", options.Baud, &s.bauds, parseBaud},
		{"--module", options.Modules, &s.models, func(value string) (setting, error) { return parseModule(value, catalog) }},
		{"--can-id", options.CANIDs, &s.requestIDs, id},
		{"--reply-id", options.ReplyIDs, &s.replyIDs, id},
	} {
		for _, value := range flag.values {
			colon := strings.LastIndexByte(value, ':')
			parsed, err := flag.parse(value[colon+1:])
			if err != nil {
				return nil, fmt.Errorf("%s %s: %w", flag.name, value, err)
			}
			parsed.bus = value[:max(colon, 0)]
			*flag.list = append(*flag.list, parsed)
		}
	}
	return s, nil
}

// parseNumber takes decimal, with no octal, or hex after 0x.
func parseNumber(s string, most int) (int, error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(s), "0x")
	base := 10
	if isHex {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	if err != nil || int(n) > most {
		return 0, fmt.Errorf("%q is not a number from 0 to %d; write hex with 0x", s, most)
	}
	return int(n), nil
}

func parseBaud(value string) (setting, error) {
	if strings.EqualFold(value, "auto") {
		return setting{number: autoBaud}, nil
	}
	n, err := parseNumber(value, 100_000_000)
	if err != nil || n < 50 {
		return setting{}, fmt.Errorf("give a rate such as %d or 115200, or auto", factoryBaud)
	}
	return setting{number: n}, nil
}

func parseModule(value string, catalog *dissect.Catalog) (s setting, err error) {
	s.number = decode.None
	if address, name, ok := strings.Cut(value, "="); ok {
		if s.number, err = parseNumber(address, maxCANID); err != nil {
			return s, fmt.Errorf("write ADDRESS=MODEL: %w", err)
		}
		value = name
	}
	s.model, err = catalog.Model(value)
	return s, err
}

// baud returns the rate for a bus, or 0. One for that bus beats one for all.
func (s *settings) baud(bus string) int {
	var best setting
	for _, b := range s.bauds {
		if b.covers(bus) && (b.bus != "" || best.bus == "") {
			best = b
		}
	}
	return best.number
}

// model returns the most specific --module for an address, or nil.
func (s *settings) model(bus *capture.Bus, address int) (model *dissect.Model) {
	most := 0
	for _, m := range s.models {
		rank := 1 + min(len(m.bus), 1)
		if m.number != decode.None {
			rank += 2
		}
		if m.covers(bus.Name) && (m.number == decode.None || m.number == address) && rank >= most {
			model, most = m.model, rank
		}
	}
	return model
}

func (s *settings) canIDs(bus *capture.Bus) (requests, replies []uint32) {
	ids := func(list []setting) (ids []uint32) {
		for _, id := range list {
			if id.covers(bus.Name) {
				ids = append(ids, uint32(id.number))
			}
		}
		return ids
	}
	return ids(s.requestIDs), ids(s.replyIDs)
}

// claim returns name, with a number if another bus has it.
func (s *settings) claim(name string) string {
	s.lock.Lock()
	defer s.lock.Unlock()
	name = text.Safe(name)
	unique := name
	for n := 2; slices.Contains(s.names, unique); n++ {
		unique = fmt.Sprintf("%s#%d", name, n)
	}
	s.names = append(s.names, unique)
	return unique
}

// unused reports a flag that was limited to a bus that is not there.
func (s *settings) unused() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, flag := range slices.Concat(s.bauds, s.models, s.requestIDs, s.replyIDs) {
		if len(s.names) > 0 && !slices.ContainsFunc(s.names, flag.covers) {
			return fmt.Errorf("a flag is limited to the bus %q, but there is only %s\nName an input with NAME=INPUT", flag.bus, text.List(s.names, "and"))
		}
	}
	return nil
}
