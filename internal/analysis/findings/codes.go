package findings

// The severities.
const (
	Error   = "error"
	Warning = "warning"
	Note    = "note"
)

// Severities lists them, worst first.
var Severities = []string{Error, Warning, Note}

// Code is one kind of finding.
type Code struct {
	Name     string
	Severity string
	// Raised and Do are its cells in the manual's table.
	Raised, Do string

	OfReply   bool // on an exchange, it belongs to the reply's frame
	Evident   bool // the other cells of a table row show it already
	FailsMove bool // it can be why a move failed
	NoTraffic bool // it explains why a capture has no useful rows
	// Without the module's model, or times in the input, no row can have it.
	NeedsModel, NeedsTimes bool
	// ReportOnly means that only the whole capture shows it. Its rows then have
	// Symptom, if that is set.
	ReportOnly bool
	Symptom    string
}

// The codes that other stages look for on a row.
const (
	GapCode  = "capture-gap" // it tells of the capture, and not of the bus
	LateCode = "late-reply"
)

// Codes lists the findings from the tap to the machine, which puts a cause
// before its symptoms. Reports, filters and the manual all follow this table.
var Codes = []Code{
	{
		Name: "baud-mismatch", Severity: Error, NoTraffic: true, ReportOnly: true, Symptom: "noise",
		Raised: "No TMCL, and the bytes are long runs of equal bits or have framing errors",
		Do:     "Set the host's rate, or `--baud auto`",
	},
	{
		Name: "swapped-wires", Severity: Error, NoTraffic: true, ReportOnly: true, Symptom: "noise",
		Raised: "No TMCL, and the bytes look inverted; or requests come on the `--rx` port",
		Do:     "Swap A and B, or the two ports",
	},
	{
		Name: "no-tmcl", Severity: Error, NoTraffic: true, ReportOnly: true, Symptom: "noise",
		Raised: "Nothing was heard, or no TMCL, for no cause that the bytes show",
		Do:     "Check the rate, the wires and the ground",
	},
	{
		Name: GapCode, Severity: Warning, Evident: true,
		Raised: "The capture lost data. It is only a note where `--trigger`, `--since`, `--until` or `--keep` left some out. No module is blamed for requests that were waiting.",
		Do:     "Remove the cause that it names",
	},
	{
		Name: "one-way", Severity: Note, ReportOnly: true,
		Raised: "Only replies were heard, the tap has one wire, or the input is a paste of requests alone",
		Do:     "Tap or log both directions",
	},
	{
		Name: "bad-checksum", Severity: Warning, OfReply: true,
		Raised: "A frame is broken, or a module answers status 1",
		Do:     "Check termination, bias and ground",
	},
	{
		Name: "noise", Severity: Warning, Evident: true,
		Raised: "Bytes belong to no frame, other than at the edge of the capture",
		Do:     "Find the interference, or the other program",
	},
	{
		Name: "turnaround-glitch", Severity: Warning,
		Raised: "One or two bytes such as 00 or FF lie between frames",
		Do:     "Fit bias resistors",
	},
	{
		Name: "clipped-reply", Severity: Error,
		Raised: "A short reply's checksum fits once its first bytes are put back",
		Do:     "Raise the telegram pause (global 75)",
	},
	{
		Name: "can-error", Severity: Warning, Evident: true,
		Raised: "The controller reports error frames",
		Do:     "Check termination and bit rates",
	},
	{
		Name: "echo", Severity: Note, Evident: true,
		Raised: "Binary requests come back to the host",
		Do:     "Discard the echo in the host",
	},
	{
		Name: "foreign-traffic", Severity: Note, Evident: true,
		Raised: "Other CAN IDs, or Modbus RTU with valid CRCs",
		Do:     "Nothing, if they belong there",
	},
	{
		Name: "bootloader", Severity: Error,
		Raised: "A module in its bootloader is asked to work; or a firmware update has the wrong checksum, is given up or cut short, or does not start",
		Do:     "Load the firmware again",
	},
	{
		Name: "download-failed", Severity: Error,
		Raised: "A module is left in download mode, so it stores the host's work and carries nothing out",
		Do:     "End the download with command 133",
	},
	{
		Name: "split-request", Severity: Error, NeedsTimes: true,
		Raised: "A request's bytes are spread out in time, and it draws no reply",
		Do:     "Write all nine bytes at once",
	},
	{
		Name: "silent-address", Severity: Error, ReportOnly: true, Symptom: "no-reply",
		Raised: "An address is asked and never answers",
		Do:     "Check its address, power and rate",
	},
	{
		Name: "address-scan", Severity: Note, ReportOnly: true, Symptom: "no-reply",
		Raised: "Several silent addresses get only a few reads each",
		Do:     "Nothing, if the search is meant",
	},
	{
		Name: "no-reply", Severity: Warning, Evident: true,
		Raised: "A module that answers otherwise missed a reply",
		Do:     "Check its supply and the wiring",
	},
	{
		Name: LateCode, Severity: Warning, NeedsTimes: true, OfReply: true,
		Raised: "A reply comes after the reply timeout, or after the host waited unusually long and went on",
		Do:     "Lengthen the host's timeout",
	},
	{
		Name: "unexpected-reply", Severity: Warning,
		Raised: "A reply fits no request, or is nine zeros",
		Do:     "Check that the tap hears everything",
	},
	{
		Name: "duplicate-address", Severity: Error,
		Raised: "Requests draw two replies, or one address's replies alone are nearly all broken",
		Do:     "Give one module a new address",
	},
	{
		Name: "reply-id-conflict", Severity: Warning,
		Raised: "A module answers requests on a CAN ID that replies use",
		Do:     "Change global 71 or 70",
	},
	{
		Name: "canopen-firmware", Severity: Error, ReportOnly: true, Symptom: "no-reply",
		Raised: "A silent CAN ID has a CANopen heartbeat",
		Do:     "Load TMCL firmware",
	},
	{
		Name: "host-checksum", Severity: Error, NoTraffic: true,
		Raised: "Nearly all requests are broken, or more of the broken ones follow one wrong formula than a bad line would give",
		Do:     "Mend the host's checksum",
	},
	{
		Name: "hex-as-text", Severity: Error, NoTraffic: true,
		Raised: "Text spells valid frames in hex",
		Do:     "Send bytes, not digits",
	},
	{
		Name: "port-not-raw", Severity: Error,
		Raised: "Checksums fit once XON or XOFF is put back or a line-end change is undone; or line ends follow requests",
		Do:     "Open the port in raw mode",
	},
	{
		Name: "byte-order", Severity: Warning,
		Raised: "A value that is refused or out of range is small with its bytes reversed, or nearly all values are. Round numbers, masks and floats that were accepted, and user variables, are no evidence",
		Do:     "Send the high byte first",
	},
	{
		Name: "overlap", Severity: Warning,
		Raised: "A request goes out before an earlier one's reply; on CAN, to the same module",
		Do:     "Use one lock for request and reply",
	},
	{
		Name: "refused", Severity: Warning, OfReply: true, Evident: true,
		Raised: "A status from 2 to 99 has no closer reason, or an ASCII line is no command",
		Do:     "Correct the command",
	},
	{
		Name: "out-of-range", Severity: Warning, NeedsModel: true,
		Raised: "A value is outside its documented range or set, even if it was accepted; a move is so long that it runs the wrong way; or, on any model, a negative value is sent as a sign and a magnitude",
		Do:     "Check the value and its unit",
	},
	{
		Name: "unknown-parameter", Severity: Warning, NeedsModel: true,
		Raised: "A parameter that the model lacks draws status 3",
		Do:     "Check which model the host expects",
	},
	{
		Name: "read-only", Severity: Warning, NeedsModel: true,
		Raised: "The host sets what can only be read",
		Do:     "Check the number",
	},
	{
		Name: "no-such-motor", Severity: Warning, NeedsModel: true,
		Raised: "The motor number is past the model's count",
		Do:     "Count motors from 0",
	},
	{
		Name: "retried-move", Severity: Error,
		Raised: "`MVP REL` is repeated after a lost reply, with no read of the position between",
		Do:     "Use `MVP ABS`",
	},
	{
		Name: "eeprom-wear", Severity: Warning,
		Raised: "One cell is stored 10 times, at 100 a day or more if there are times",
		Do:     "Store only on a change",
	},
	{
		Name: "heartbeat-expired", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "The host is silent for longer than the heartbeat that it set or read",
		Do:     "Poll more often",
	},
	{
		Name: "low-supply", Severity: Error, FailsMove: true,
		Raised: "The supply reads under 7 V, or under 80% of its usual level",
		Do:     "Check the motor supply",
	},
	{
		Name: "module-reset", Severity: Error, FailsMove: true, OfReply: true,
		Raised: "Unasked, the tick timer falls or a position falls to 0; or † a limit changes by itself after a silence",
		Do:     "Look for a dip in the supply",
	},
	{
		Name: "drive-fault", Severity: Error, FailsMove: true, OfReply: true,
		Raised: "A flag reports a stall, a deviation or a fault of the driver",
		Do:     "Follow the flag that it names",
	},
	{
		Name: "cannot-move", Severity: Error, FailsMove: true,
		Raised: "An axis is told to move with a speed, acceleration or current of 0, or with its driver or commutation off, and nothing lifts that",
		Do:     "Set what it names",
	},
	{
		Name: "limit-switch", Severity: Error, FailsMove: true,
		Raised: "An axis stands short with the switch ahead of it active",
		Do:     "Check the target, the homing and the switch",
	},
	{
		Name: "homing-failed", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "A reference search is given up, or still runs at the end, after far longer than the axis's earlier runs, or than a minute if there are none; or three in a row are given up",
		Do:     "Check the switch and the search mode",
	},
	{
		Name: "move-stuck", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "An axis stands short of its target, or does not turn, while the host waits",
		Do:     "Read what it names",
	},
	{
		Name: "lost-steps", Severity: Error, FailsMove: true,
		Raised: "The encoder and the step counter drift apart by more than 1.5 full steps, whatever the encoder's scale",
		Do:     "Lower the speed or the load, or raise the current",
	},
	{
		Name: "drive-warning", Severity: Warning, OfReply: true,
		Raised: "A flag warns, such as that of heat",
		Do:     "Follow the flag that it names",
	},
	{
		Name: "unsafe-order", Severity: Warning,
		Raised: "A move comes during homing or before the closed loop is ready; a position or a divisor is set in motion; setting a position makes the axis run back; or a download begins while a BLDC motor runs",
		Do:     "Wait, or stop the axis first",
	},
	{
		Name: "risky-setting", Severity: Note,
		Raised: "The standby current is at or above the run current; a move is too slow for its stall stop; or a write erases the settings or the program",
		Do:     "Nothing, if it is meant",
	},
}

var byName = func() map[string]*Code {
	codes := map[string]*Code{}
	for i := range Codes {
		codes[Codes[i].Name] = &Codes[i]
	}
	return codes
}()

// Lookup returns the code with a name, or nil.
func Lookup(name string) *Code { return byName[name] }

// Names returns the names of all codes.
func Names() []string {
	var names []string
	for _, code := range Codes {
		names = append(names, code.Name)
	}
	return names
}
