package dissect

import (
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// The types of RAMDebug's channels.
const (
	noChannel = iota
	axisChannel
	registerChannel
	stackedChannel // a data register, and the choice for its selector
	tickChannel
	debugChannel
	analogChannel
	globalChannel = 8
)

var channelTypes = []string{
	noChannel:       "off",
	axisChannel:     Axis.String(),
	registerChannel: Register.String(),
	stackedChannel:  "stacked register",
	tickChannel:     "system tick",
	debugChannel:    "RAM debug parameter",
	analogChannel:   "analog input",
	globalChannel:   Global.String(),
}

// channel is a value that RAMDebug samples.
type channel struct {
	kind uint8
	// address has a motor, a block or a bank in its top byte, and a number in its low half.
	// A stacked register has a choice, a selector and a data register in its three low bytes.
	address uint32
	board   uint8 // the channel of a host of evaluation boards
}

// channelOf reads a request that describes a channel whole.
func channelOf(r *Row) channel {
	const boardBit = 16
	return channel{kind: r.Motor, address: uint32(r.Value), board: uint8(r.Value >> boardBit & 1)}
}

func (c channel) index() int { return int(c.address >> 24) }

func (c channel) number() int {
	if c.kind == stackedChannel {
		return int(uint8(c.address))
	}
	return int(uint16(c.address))
}

// chip returns the bank of a register's chip on a model, which may be nil.
func (c channel) chip(model *Model) int {
	if model == nil || model.hostsBoards {
		return int(c.board)
	}
	return c.index()
}

// parameter returns what is sampled, or nil if the model or its name is unknown.
func (c channel) parameter(model *Model) *Parameter {
	switch {
	case model == nil:
		return nil
	case c.kind == axisChannel:
		return model.Parameter(Axis, 0, c.number())
	case c.kind == globalChannel:
		return model.Parameter(Global, c.index(), c.number())
	case c.kind == analogChannel:
		return model.Parameter(Port, tmcl.AnalogInputs, c.number())
	case c.kind == registerChannel, c.kind == stackedChannel:
		return model.Parameter(Register, c.chip(model), c.number())
	}
	return nil
}

func (c channel) appendName(b []byte, model *Model) []byte {
	switch p := c.parameter(model); {
	case p != nil:
		b = append(b, p.Name...)
	case c.kind == registerChannel, c.kind == stackedChannel:
		b = appendRegisterPlace(b, model, c.chip(model), c.number())
	case c.kind == noChannel, c.kind == tickChannel:
		b = append(b, channelTypes[c.kind]...)
	case int(c.kind) < len(channelTypes) && channelTypes[c.kind] != "":
		b = append(b, channelTypes[c.kind]...)
		b = text.AppendInt(append(b, ' '), int64(c.number()))
	default:
		b = text.AppendInt(append(b, "of the unknown type "...), int64(c.kind))
	}
	switch {
	case c.kind == stackedChannel:
		selector, choice := uint8(c.address>>8), uint8(c.address>>16)
		return appendChoice(b, model.chipIn(c.chip(model)).registers[int(selector)], uint32(choice))
	case c.kind == axisChannel && c.index() != 0:
		return text.AppendInt(append(b, " of motor "...), int64(c.index()))
	}
	return b
}

// maxChannels is more than any firmware has.
const maxChannels = 64

// sampling holds the channels of a module whose RAMDebug was set up within the capture.
type sampling struct {
	channels []channel
	next     channel // what types 17 and 18 have said
}

// known returns the channels, or none if the receiver is nil.
func (s *sampling) known() []channel {
	if s == nil {
		return nil
	}
	return s.channels
}

// channelAt returns the channel of a sample. They take turns, in the order that they were added.
func (s *sampling) channelAt(sample uint32) (c channel, isKnown bool) {
	channels := s.known()
	if len(channels) == 0 {
		return channel{}, false
	}
	return channels[sample%uint32(len(channels))], true
}

// followSampling keeps track of RAMDebug's channels.
func (m *module) followSampling(r *Row) {
	s := m.sampling
	setsChannels := r.Type == debugReset || r.Type == debugAddChannel || r.Type >= debugNextType && r.Type <= debugNextAddress
	switch {
	case !setsChannels, r.Refused(), r.Stored:
	case !r.Accepted(), len(s.known()) == maxChannels && r.Type != debugReset:
		m.sampling = nil
	case r.Type == debugReset:
		m.sampling = new(sampling)
	case s == nil:
	case r.Type == debugAddChannel:
		s.add(channelOf(r))
	case r.Type == debugNextBoard:
		s.next.board = uint8(r.Value & 1)
	case r.Type == debugNextAddress:
		s.next.address = uint32(r.Value)
	default:
		s.next.kind = uint8(r.Value)
		s.add(s.next)
		s.next = channel{}
	}
}

func (s *sampling) add(c channel) {
	if c.kind != noChannel {
		s.channels = append(s.channels, c)
	}
}

// sampled returns the parameter of the one sample that a row reads, or nil.
func (m *module) sampled(r *Row) *Parameter {
	c, isKnown := m.sampling.channelAt(uint32(r.Value))
	if r.Type != debugSample || !isKnown {
		return nil
	}
	return c.parameter(m.model)
}
