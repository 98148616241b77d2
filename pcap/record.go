package pcap

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	recordPrefix  = "tmclsniff/"
	recordVersion = "1"
)

// Record holds what a packet's bytes cannot say, so that a recording decodes
// as it did live. It is stored as the packet's second comment, because
// comments survive editcap and Lua can read them. A zero field is left out.
type Record struct {
	Kind       string        // the row's kind
	Form       string        // "ascii", "version", "program" or "position"
	Clock      string        // "wall", "relative" or "none"
	CAN        bool          // a gap on a CAN bus, stored as an empty serial packet
	WireTimed  bool          // times were taken on the wire, not when a program read
	Tap        string        // "one-wire" or "two-ports"
	Baud       int64         // the bus's bit rate
	Timeout    time.Duration // the reply timeout, if it was not the default
	Model      string        // the module's model, if known for certain
	Boards     string        // the evaluation boards that it was found to have, joined by +
	Firmware   string        // the module's firmware version
	Name       string        // what the user calls the module
	AxisName   string        // and the packet's axis
	AxisUnit   string        // that axis's counts in one of the user's units, and the unit: "6400 mm"
	Travel     string        // its least and its most position in that unit: "0 400"
	Unit       string        // like AxisUnit, for the packet's own value: "6400 mm/s"
	Role       string        // the role of the packet's parameter
	Scaled     bool          // the packet carries a value whose unit is known
	Findings   string        // the row's finding codes, with spaces between
	Guess      string        // the model that a guessed name is from
	Meaning    string        // what the frame means, where only earlier frames can tell
	Sampled    string        // the parameter or register of a RAMDebug sample
	Back       int64         // in a reply, how many packets back its request is
	Binary     string        // in an ASCII request, its address and instruction as a binary frame has them, in hex
	Stored     bool          // the request went into a program
	Unanswered bool          // the reply timeout ran out
	Pause      time.Duration // the longest time between the bytes of a request that came in pieces
	Edge       bool          // the capture began or ended within these bytes
	Lost       int64         // how much a gap lost
	Reason     string        // why a gap is there
	LineErrors int64         // framing and parity errors since the packet before
}

// key binds a name in the stored text to one of a record's fields.
type key struct {
	name   string
	text   *string
	flag   *bool
	number *int64
}

func (r *Record) keys() []key {
	return []key{
		{name: "kind", text: &r.Kind},
		{name: "form", text: &r.Form},
		{name: "clock", text: &r.Clock},
		{name: "can", flag: &r.CAN},
		{name: "wire", flag: &r.WireTimed},
		{name: "tap", text: &r.Tap},
		{name: "baud", number: &r.Baud},
		{name: "timeout", number: (*int64)(&r.Timeout)},
		{name: "model", text: &r.Model},
		{name: "boards", text: &r.Boards},
		{name: "firmware", text: &r.Firmware},
		{name: "name", text: &r.Name},
		{name: "axis", text: &r.AxisName},
		{name: "axisunit", text: &r.AxisUnit},
		{name: "travel", text: &r.Travel},
		{name: "unit", text: &r.Unit},
		{name: "role", text: &r.Role},
		{name: "scaled", flag: &r.Scaled},
		{name: "findings", text: &r.Findings},
		{name: "guess", text: &r.Guess},
		{name: "meaning", text: &r.Meaning},
		{name: "sampled", text: &r.Sampled},
		{name: "back", number: &r.Back},
		{name: "twin", text: &r.Binary},
		{name: "stored", flag: &r.Stored},
		{name: "unanswered", flag: &r.Unanswered},
		{name: "pause", number: (*int64)(&r.Pause)},
		{name: "edge", flag: &r.Edge},
		{name: "lost", number: &r.Lost},
		{name: "reason", text: &r.Reason},
		{name: "errors", number: &r.LineErrors},
	}
}

func (p *Part) keys(number *int64) []key {
	return []key{{name: "set", text: &p.Set}, {name: "part", number: number}}
}

// appendKeys appends the stored text of the fields that are not zero.
func appendKeys(b []byte, keys []key) []byte {
	b = append(b, recordPrefix+recordVersion...)
	for i := range keys {
		switch k := &keys[i]; {
		case k.text != nil && *k.text != "":
			b = append(k.appendName(b), url.QueryEscape(*k.text)...)
		case k.flag != nil && *k.flag:
			b = append(k.appendName(b), '1')
		case k.number != nil && *k.number != 0:
			b = strconv.AppendInt(k.appendName(b), *k.number, 10)
		}
	}
	return b
}

func (k *key) appendName(b []byte) []byte {
	return append(append(append(b, ' '), k.name...), '=')
}

// isRecord tells a record from a comment that merely begins with our name.
func isRecord(comment []byte) bool {
	const versionAt = len(recordPrefix)
	if len(comment) <= versionAt || string(comment[:versionAt]) != recordPrefix {
		return false
	}
	return comment[versionAt] >= '0' && comment[versionAt] <= '9'
}

// decode skips unknown keys, so that a later release can add some without a
// new version.
func decode(text string, keys []key) error {
	words := strings.Fields(text)
	if version := strings.TrimPrefix(words[0], recordPrefix); version != recordVersion {
		return fmt.Errorf("the record has version %q, and this tmclsniff reads version %s: use a newer tmclsniff",
			version, recordVersion)
	}
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		at := slices.IndexFunc(keys, func(k key) bool { return k.name == name })
		if at < 0 {
			continue
		}
		if err := keys[at].set(value); err != nil {
			return fmt.Errorf("the record's %q is damaged", word)
		}
	}
	return nil
}

func (k key) set(value string) (err error) {
	switch {
	case k.text != nil:
		*k.text, err = url.QueryUnescape(value)
	case k.flag != nil:
		*k.flag, err = strconv.ParseBool(value)
	default:
		*k.number, err = strconv.ParseInt(value, 10, 64)
	}
	return err
}
