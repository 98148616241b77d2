package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/input/source"
)

const (
	minBaud = 50
	maxBaud = 100_000_000
)

// setting is the value of a flag, for one bus or for all.
type setting struct {
	bus    string // empty for all
	number int    // a rate, an ID, or an address, which may be decode.None
	model  *dissect.Model
	labels *dissect.Labels
}

// covers reports whether the setting holds on a bus. One for a file also holds
// on that file's further buses, which are named FILE:BUS.
func (s setting) covers(bus string) bool {
	return s.bus == "" || s.bus == bus || strings.HasPrefix(bus, s.bus+":")
}

// specificity ranks a --module: naming an address counts for more than naming a bus.
func (s setting) specificity() int {
	const namesBus, namesAddress = 1, 2
	rank := 0
	if s.bus != "" {
		rank += namesBus
	}
	if s.number != decode.None {
		rank += namesAddress
	}
	return rank
}

// settings holds the flags that can be limited to a bus, and the machine file.
type settings struct {
	bauds, models, requestIDs, replyIDs []setting
	machine                             described
}

func newSettings(options Options, catalog *dissect.Catalog) (*settings, error) {
	s := new(settings)
	parseModel := func(value string) (setting, error) { return parseModule(value, catalog) }
	flags := []struct {
		name   string
		values []string
		list   *[]setting
		parse  func(string) (setting, error)
	}{
		{"--baud", options.Baud, &s.bauds, parseBaud},
		{"--module", options.Modules, &s.models, parseModel},
		{"--can-id", options.CANIDs, &s.requestIDs, parseCANID},
		{"--reply-id", options.ReplyIDs, &s.replyIDs, parseCANID},
	}
	for _, flag := range flags {
		for _, given := range flag.values {
			bus, value := cutBus(given)
			parsed, err := flag.parse(value)
			if err != nil {
				return nil, fmt.Errorf("%s %s: %w", flag.name, given, err)
			}
			parsed.bus = bus
			*flag.list = append(*flag.list, parsed)
		}
	}
	s.joinBoards(catalog)
	var err error
	s.machine, err = readMachine(options, catalog)
	return s, err
}

// joinBoards makes one model of the evaluation boards that are named for the same module.
func (s *settings) joinBoards(catalog *dissect.Catalog) {
	for i := range s.models {
		later := &s.models[i]
		for _, earlier := range slices.Backward(s.models[:i]) {
			if earlier.bus != later.bus || earlier.number != later.number {
				continue
			}
			if both, err := catalog.Model(earlier.model.Name + "+" + later.model.Name); err == nil {
				later.model = both
			}
			break
		}
	}
}

// cutBus splits [BUS:]VALUE at the last colon, since a bus's name may hold others.
func cutBus(given string) (bus, value string) {
	colon := strings.LastIndexByte(given, ':')
	if colon < 0 {
		return "", given
	}
	return given[:colon], given[colon+1:]
}

// parseNumber takes decimal, with no octal, or hex after 0x.
func parseNumber(s string, most int) (int, error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(s), "0x")
	base := 10
	if isHex {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil || n > uint64(most) {
		return 0, fmt.Errorf("%q is not a number from 0 to %d; write hex with 0x", s, most)
	}
	return int(n), nil
}

func parseBaud(value string) (setting, error) {
	if strings.EqualFold(value, "auto") {
		return setting{number: source.AutoBaud}, nil
	}
	baud, err := parseNumber(value, maxBaud)
	if err != nil || baud < minBaud {
		return setting{}, fmt.Errorf("give a rate such as %d or 115200, or auto", tmcl.FactoryBaud)
	}
	return setting{number: baud}, nil
}

func parseCANID(value string) (setting, error) {
	id, err := parseNumber(value, tmcl.MaxCANID)
	return setting{number: id}, err
}

// parseModule reads MODEL or ADDRESS=MODEL.
func parseModule(value string, catalog *dissect.Catalog) (setting, error) {
	address := decode.None
	name := value
	if before, after, hasAddress := strings.Cut(value, "="); hasAddress {
		var err error
		address, err = parseNumber(before, tmcl.MaxCANID)
		if err != nil {
			return setting{}, fmt.Errorf("write ADDRESS=MODEL: %w", err)
		}
		name = after
	}
	model, err := catalog.Model(name)
	return setting{number: address, model: model}, err
}

// baud returns the rate for a bus, or 0.
func (s *settings) baud(bus string) int {
	return cmp.Or(baudOn(bus, s.bauds), baudOn(bus, s.machine.bauds))
}

// baudOn prefers a rate for that bus to one for all, and among equals the last.
func baudOn(bus string, bauds []setting) int {
	var best setting
	for _, b := range bauds {
		isAsSpecific := b.bus != "" || best.bus == ""
		if b.covers(bus) && isAsSpecific {
			best = b
		}
	}
	return best.number
}

// model returns the model that was named for an address, or nil.
func (s *settings) model(bus *capture.Bus, address int) *dissect.Model {
	return cmp.Or(mostSpecific(s.models, bus, address).model, mostSpecific(s.machine.modules, bus, address).model)
}

// mostSpecific returns the setting that holds at an address, which may be blank.
func mostSpecific(modules []setting, bus *capture.Bus, address int) setting {
	best := setting{number: decode.None}
	for _, m := range modules {
		coversAddress := m.number == decode.None || m.number == address
		if m.covers(bus.Name) && coversAddress && m.specificity() >= best.specificity() {
			best = m
		}
	}
	return best
}

func (s *settings) canIDs(bus *capture.Bus) (requests, replies []uint32) {
	return idsOn(bus, s.requestIDs), idsOn(bus, s.replyIDs)
}

func idsOn(bus *capture.Bus, list []setting) []uint32 {
	var ids []uint32
	for _, id := range list {
		if id.covers(bus.Name) {
			ids = append(ids, uint32(id.number))
		}
	}
	return ids
}

// checkBuses reports a flag that is limited to a bus that is not among names.
func (s *settings) checkBuses(names []string) error {
	if len(names) == 0 {
		return nil
	}
	for _, flag := range slices.Concat(s.bauds, s.models, s.requestIDs, s.replyIDs) {
		if !slices.ContainsFunc(names, flag.covers) {
			return fmt.Errorf("a flag is limited to the bus %q, but there is only %s\n"+
				"Name an input with NAME=INPUT", flag.bus, text.List(names, "and"))
		}
	}
	return nil
}
