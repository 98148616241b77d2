package file

import (
	"io"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/pcap"
)

// format is one way to save traffic. It has either open or parser.
type format struct {
	name  string // for --from
	reads string // for the manual's list, in Markdown

	// begins recognizes a binary format by the first bytes.
	begins func(head []byte) bool
	open   func(io.Reader) (reader, error)

	// parser returns a fresh parser for a text format, which may look at the
	// first lines for what only the whole shows.
	parser func(head []string) parser

	// shows judges a trial of a format whose lines may well occur in other texts.
	// Without it, one line in the format is proof.
	shows func(*trial) bool
	// isGeneral says that it reads no one tool's layout, and yields to those that do.
	isGeneral bool
	// seesQuotes says that ">" at the start of a line may be a direction or a
	// byte. Other parsers get their lines without it.
	seesQuotes bool
	// hasPorts says that a line may hold another device's data, so no message quotes one.
	hasPorts bool
}

// view returns the first lines as the format's parser gets them.
func (f *format) view(head []string) []string {
	isQuoted := func(s string) bool { return strings.HasPrefix(s, ">") }
	if f.seesQuotes || !slices.ContainsFunc(head, isQuoted) {
		return head
	}
	return unquoteAll(head)
}

const rawFormat = "raw"

// formats gives detection, --from, the help, the manual's list and the fuzz
// test. Of text formats that read as many lines, the earlier wins.
var formats = []format{
	{name: rawFormat, open: newRaw, reads: "The bus's own bytes"},
	{name: "pcap", begins: pcap.Is, open: newPcap, reads: "pcapng and pcap files: tmclsniff's recordings, SocketCAN, usbmon, USBPcap, Linux cooked CAN, CAN logs that Wireshark converted, and the link type USER0"},

	// Logs of TMCL software
	{name: "pytrinamic", parser: newPyTrinamic, reads: "Debug logs in hex or decimal, and tracebacks"},
	{name: "odemis", parser: newOdemis, reads: "The `tmcm` driver's debug log, and its errors"},
	{name: "ide", parser: newIDE, reads: "The TMCL-IDE's log"},
	{name: "ros", parser: newROS, reads: "The debug log of tmcl_ros and tmcl_ros2"},
	{name: "pytmcl", parser: newPyTMCL, reads: "PyTMCL's debug output"},
	{name: "asyn", parser: newAsyn, seesQuotes: true, hasPorts: true, reads: "EPICS asyn traces, with escapes or in hex"},

	// CAN tools
	{name: "candump", parser: newCandump, reads: "candump's display and log modes, and python-can's `.log`"},
	{name: "trc", parser: newPeak, reads: "PEAK 1.0 to 3.0, with or without the heading"},
	{name: "asc", parser: newVector, reads: "Vector, and python-can"},
	{name: "blf", begins: isBLF, open: newBLF, reads: "Vector's binary log"},
	{name: "python-can", parser: newPythonCAN, reads: "What `can.logger` and `print(message)` print, a message's `repr`, and python-can's `.csv`"},
	{name: "savvycan", parser: newSavvyCAN, reads: "SavvyCAN's GVRET CSV"},
	{name: "busmaster", parser: newBusMaster, reads: "BusMaster's `.log`"},
	{name: "canking", parser: newCanKing, reads: "Kvaser CanKing's text log"},
	{name: "memorator", parser: newMemorator, reads: "Kvaser Memorator's plain text"},
	{name: "ixxat", parser: newIXXAT, reads: "IXXAT MiniMon's CSV"},
	{name: "slcan", parser: newSlcan, reads: "The text that a serial CAN adapter exchanges with its host"},
	{name: "can-labels", parser: newCANLabels, reads: "CAN frames that a sketch or a script prints in hex, as in `ID: 0x001 DLC: 7 Data: 06 01 ...`"},

	// Logic analyzers and tracers
	{name: "saleae", parser: newSaleae, reads: "Async Serial CSV from Logic 1 and 2"},
	{name: "sigrok", parser: newSigrok, reads: "`sigrok-cli -P uart` and PulseView's export of annotations, in hex"},
	{name: "hhd", parser: newHHD, reads: "The packet list of HHD's serial monitors"},
	{name: "strace", parser: newStrace, hasPorts: true, reads: "Reads and writes of each port, socket or pipe that carries TMCL"},
	{name: "socat", parser: newSocat, seesQuotes: true, reads: "`socat -x`"},
	{name: "spy", parser: newSpy, reads: "pySerial's `spy://`"},

	// These come last, since they would read parts of the others.
	{name: "dump", parser: newDump, shows: showsDump, reads: "`xxd`, `hexdump -C`, `od -Ax -tx1`"},
	{name: "hex", parser: newHex, shows: showsHex, isGeneral: true, seesQuotes: true, reads: "Spaced or packed hex, C arrays, Python bytes, Docklight and other terminal logs"},
	{name: "text", parser: newAnyText, isGeneral: true, seesQuotes: true, reads: "Frames among other text: in brackets, one byte to a line, in a comment or in a sentence"},
}

// Formats returns the names that Options.Format takes.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// formatNamed returns nil if there is no such format.
func formatNamed(name string) *format {
	return firstFormat(func(f format) bool { return f.name == name })
}

// binaryFormat returns the one that begins with these bytes, or nil.
func binaryFormat(head []byte) *format {
	return firstFormat(func(f format) bool { return f.begins != nil && f.begins(head) })
}

func firstFormat(fits func(format) bool) *format {
	if i := slices.IndexFunc(formats, fits); i >= 0 {
		return &formats[i]
	}
	return nil
}
