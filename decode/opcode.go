package decode

import (
	"strconv"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Opcode is a TMCL command number.
type Opcode uint8

// The commands that change how traffic is read. [Opcode.Mnemonic] knows more.
const (
	ROR  Opcode = 1
	ROL  Opcode = 2
	MST  Opcode = 3
	MVP  Opcode = 4
	SAP  Opcode = 5
	GAP  Opcode = 6
	STAP Opcode = 7
	RSAP Opcode = 8
	SGP  Opcode = 9
	GGP  Opcode = 10
	STGP Opcode = 11
	RSGP Opcode = 12
	RFS  Opcode = 13
	SIO  Opcode = tmcl.SIO // 14
	GIO  Opcode = 15
	SCO  Opcode = 30
	GCO  Opcode = 31

	StopApplication  Opcode = tmcl.FirstControlCommand // 128
	RunApplication   Opcode = 129
	ResetApplication Opcode = 131
	StartDownload    Opcode = 132
	QuitDownload     Opcode = 133
	ReadMemory       Opcode = 134
	GetVersion       Opcode = tmcl.GetVersion // 136
	FactoryReset     Opcode = 137
	RequestEvent     Opcode = 138
	EnterASCII       Opcode = 139
	StartFirmware    Opcode = 205
	EnterBootloader  Opcode = 242
	SoftwareReset    Opcode = 255
)

// Commands that only evaluation boards know, and whose replies are special.
const (
	twoPositions  Opcode = 72
	measuredSpeed Opcode = 150
)

// Mnemonic returns the command's name, or "" if it has none.
func (o Opcode) Mnemonic() string { return tmcl.Commands[o].Mnemonic }

func (o Opcode) hasName() bool { return tmcl.Commands[o].Mnemonic != "" }

// isStorable reports whether a program can hold the command. The others control
// the module, and run even during a download.
func (o Opcode) isStorable() bool { return o < tmcl.FirstControlCommand }

// String returns the mnemonic, or "OP" and the number if there is none.
func (o Opcode) String() string { return string(o.appendName(nil)) }

func (o Opcode) appendName(b []byte) []byte {
	if name := o.Mnemonic(); name != "" {
		return append(b, name...)
	}
	return strconv.AppendInt(append(b, "OP"...), int64(o), 10)
}

// Operands returns the fields that the command uses, in the order in which
// they are written: 't' for the type, 'm' for the motor or bank, 'v' for the value.
func (o Opcode) Operands() string {
	if !o.hasName() {
		return tmcl.AllOperands
	}
	return tmcl.Commands[o].Operands
}
