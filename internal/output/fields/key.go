package fields

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Key is all that the cells that CSV copies may depend on: who was asked what,
// what that means, and the reply's status. It holds no value, result or time,
// so a host that polls gives the same few keys over and over.
//
// Small fields are packed into words, which are quicker to compare.
type Key struct {
	bus          *capture.Bus
	parameter    *dissect.Parameter
	roles        *role.Table
	labels       *dissect.Labels
	module, unit string
	request      uint64 // address, kind, motor, type and opcode
	subject      uint64 // CAN ID, parameter number and axis
	rest         uint64 // host, status, form, direction and flags
}

// Set makes k the key of a row, and reports whether that changed it.
func (k *Key) Set(r *dissect.Row) (changed bool) {
	f := r.Frame
	request := requestOf(f)
	subject := uint64(f.CAN.ID)<<32 | uint64(uint16(r.Number))<<16 | uint64(uint16(r.Axis))

	flags := bit(f.HasOpcode) | bit(f.HasOperands)<<1 | bit(f.Stored)<<2 | bit(f.CAN.Extended)<<3
	flags |= bit(r.Guessed)<<4 | bit(len(r.Text) > 0)<<5 // text tells BIN from other lines with no opcode
	// Whether a value is scaled can rest on settings, and on its being -1 for the accumulator.
	scaling := bit(r.UserUnit.Name != "") | bit(f.Value == tmcl.FromAccumulator)<<1
	rest := uint64(f.Form)<<16 | scaling<<12 | uint64(f.Direction)<<8 | flags
	if reply := r.Answer; reply != nil {
		const answered = 1 << 7
		rest |= uint64(uint32(reply.Host))<<32 | uint64(reply.Status)<<24 | bit(reply.HasStatus)<<6 | answered
	}

	if k.request == request && k.subject == subject && k.rest == rest && k.hasNamesOf(r) {
		return false
	}
	*k = Key{f.Bus, r.Parameter, role.TableOf(r), r.Labels, r.Module, r.Unit, request, subject, rest}
	return true
}

func (k *Key) hasNamesOf(r *dissect.Row) bool {
	hasTables := k.bus == r.Bus && k.parameter == r.Parameter && k.roles == role.TableOf(r) && k.labels == r.Labels
	return hasTables && k.module == r.Module && k.unit == r.Unit
}

// Hash returns a number of that many bits. Rows with one key have one hash.
func Hash(r *dissect.Row, bits int) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15 // Fibonacci hashing: the product's high bits are well mixed
	return requestOf(r.Frame) * goldenRatio >> (64 - bits)
}

func requestOf(f *decode.Frame) uint64 {
	return uint64(f.Address)<<32 | uint64(f.Kind)<<24 | uint64(f.Motor)<<16 | uint64(f.Type)<<8 | uint64(f.Opcode)
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}
