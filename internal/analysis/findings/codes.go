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
	Raised   string // its cell in the manual's table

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
	},
	{
		Name: "swapped-wires", Severity: Error, NoTraffic: true, ReportOnly: true, Symptom: "noise",
		Raised: "No TMCL, and the bytes look inverted; or requests come on the `--rx` port",
	},
	{
		Name: "no-tmcl", Severity: Error, NoTraffic: true, ReportOnly: true, Symptom: "noise",
		Raised: "Nothing was heard, or no TMCL, for no cause that the bytes show",
	},
	{
		Name: GapCode, Severity: Warning, Evident: true,
		Raised: "The capture lost data. It is only a note where `--trigger`, `--since`, `--until` or `--keep` left some out. No module is blamed for requests that were waiting.",
	},
	{
		Name: "one-way", Severity: Note, ReportOnly: true,
		Raised: "Only replies were heard, the tap has one wire, or the input is a paste of requests alone",
	},
	{
		Name: "bad-checksum", Severity: Warning, OfReply: true,
		Raised: "A frame is broken, or a module answers status 1",
	},
	{
		Name: "noise", Severity: Warning, Evident: true,
		Raised: "Bytes belong to no frame, other than at the edge of the capture",
	},
	{
		Name: "turnaround-glitch", Severity: Warning,
		Raised: "One or two bytes such as 00 or FF lie between frames",
	},
	{
		Name: "clipped-reply", Severity: Error,
		Raised: "A short reply's checksum fits once its first bytes are put back",
	},
	{
		Name: "can-error", Severity: Warning, Evident: true,
		Raised: "The controller reports error frames",
	},
	{
		Name: "echo", Severity: Note, Evident: true,
		Raised: "Binary requests come back to the host",
	},
	{
		Name: "foreign-traffic", Severity: Note, Evident: true,
		Raised: "Other CAN IDs, or Modbus RTU with valid CRCs",
	},
	{
		Name: "bootloader", Severity: Error,
		Raised: "A module in its bootloader is asked to work; or a firmware update has the wrong checksum, is given up or cut short, or does not start",
	},
	{
		Name: "download-failed", Severity: Error,
		Raised: "A module is left in download mode, so it stores the host's work and carries nothing out",
	},
	{
		Name: "split-request", Severity: Error, NeedsTimes: true,
		Raised: "A request's bytes are spread out in time, and it draws no reply",
	},
	{
		Name: "silent-address", Severity: Error, ReportOnly: true, Symptom: "no-reply",
		Raised: "An address is asked and never answers",
	},
	{
		Name: "address-scan", Severity: Note, ReportOnly: true, Symptom: "no-reply",
		Raised: "Several silent addresses get only a few reads each",
	},
	{
		Name: "no-reply", Severity: Warning, Evident: true,
		Raised: "A module that answers otherwise missed a reply",
	},
	{
		Name: LateCode, Severity: Warning, NeedsTimes: true, OfReply: true,
		Raised: "A reply comes after the reply timeout, or after the host waited unusually long and went on",
	},
	{
		Name: "unexpected-reply", Severity: Warning,
		Raised: "A reply fits no request, or is nine zeros",
	},
	{
		Name: "duplicate-address", Severity: Error,
		Raised: "Requests draw two replies, or one address's replies alone are nearly all broken",
	},
	{
		Name: "reply-id-conflict", Severity: Warning,
		Raised: "A module answers requests on a CAN ID that replies use",
	},
	{
		Name: "canopen-firmware", Severity: Error, ReportOnly: true, Symptom: "no-reply",
		Raised: "A silent CAN ID has a CANopen heartbeat",
	},
	{
		Name: "host-checksum", Severity: Error, NoTraffic: true,
		Raised: "Nearly all requests are broken, or more of the broken ones follow one wrong formula than a bad line would give",
	},
	{
		Name: "hex-as-text", Severity: Error, NoTraffic: true,
		Raised: "Text spells valid frames in hex",
	},
	{
		Name: "port-not-raw", Severity: Error,
		Raised: "Checksums fit once XON or XOFF is put back or a line-end change is undone; or line ends follow requests",
	},
	{
		Name: "byte-order", Severity: Warning,
		Raised: "A value that is refused or out of range is small with its bytes reversed, or nearly all values are. Round numbers, masks and floats that were accepted, and user variables, are no evidence",
	},
	{
		Name: "overlap", Severity: Warning,
		Raised: "A request goes out before an earlier one's reply; on CAN, to the same module",
	},
	{
		Name: "refused", Severity: Warning, OfReply: true, Evident: true,
		Raised: "A status from 2 to 99 has no closer reason, or an ASCII line is no command",
	},
	{
		Name: "out-of-range", Severity: Warning, NeedsModel: true,
		Raised: "A value is outside its documented range or set, even if it was accepted; a move is so long that it runs the wrong way; or, on any model, a negative value is sent as a sign and a magnitude",
	},
	{
		Name: "unknown-parameter", Severity: Warning, NeedsModel: true,
		Raised: "A parameter that the model lacks draws status 3",
	},
	{
		Name: "read-only", Severity: Warning, NeedsModel: true,
		Raised: "The host sets what can only be read",
	},
	{
		Name: "no-such-motor", Severity: Warning, NeedsModel: true,
		Raised: "The motor number is past the model's count",
	},
	{
		Name: "retried-move", Severity: Error,
		Raised: "`MVP REL` is repeated after a lost reply, with no read of the position between",
	},
	{
		Name: "eeprom-wear", Severity: Warning,
		Raised: "One cell is stored 10 times, at 100 a day or more if there are times",
	},
	{
		Name: "heartbeat-expired", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "The host is silent for longer than the heartbeat that it set or read",
	},
	{
		Name: "low-supply", Severity: Error, FailsMove: true,
		Raised: "The supply reads under 7 V, or under 80% of its usual level. A restart that follows is told with it.",
	},
	{
		Name: "module-reset", Severity: Error, FailsMove: true, OfReply: true,
		Raised: "Unasked, the tick timer falls, or a position or an encoder begins anew at 0; or † a limit changes by itself after a silence",
	},
	{
		Name: "drive-fault", Severity: Error, FailsMove: true, OfReply: true,
		Raised: "A flag reports a stall, a deviation or a fault of the driver",
	},
	{
		Name: "cannot-move", Severity: Error, FailsMove: true,
		Raised: "An axis is told to move with a speed, acceleration or current of 0, or with its driver or commutation off, and nothing lifts that",
	},
	{
		Name: "limit-switch", Severity: Error, FailsMove: true,
		Raised: "An axis stands short with the switch ahead of it active",
	},
	{
		Name: "homing-failed", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "A reference search stands still, is given up after far too long, or three in a row are. One that advances is only slow.",
	},
	{
		Name: "move-stuck", Severity: Error, FailsMove: true, NeedsTimes: true,
		Raised: "An axis stands short of its target, or does not turn, while the host waits",
	},
	{
		Name: "lost-steps", Severity: Error, FailsMove: true,
		Raised: "The encoder's offset from the step counter jumps and stays, whatever its scale. Backlash is no loss.",
	},
	{
		Name: "hunting", Severity: Warning,
		Raised: "A servo swings around its target and does not settle",
	},
	{
		Name: "overload", Severity: Warning, NeedsTimes: true,
		Raised: "An axis runs far below its ordered speed, at its current limit",
	},
	{
		Name: "switch-chatter", Severity: Warning,
		Raised: "A limit or home switch changes again and again while its axis stands",
	},
	{
		Name: "homing-scatter", Severity: Warning,
		Raised: "Reference searches end at places that differ by more than the axis's play, as axis parameter 197 shows",
	},
	{
		Name: "drive-warning", Severity: Warning, OfReply: true,
		Raised: "A flag warns, such as that of heat",
	},
	{
		Name: "unsafe-order", Severity: Warning,
		Raised: "A move comes during homing or before the closed loop is ready; a position or a divisor is set in motion; setting a position makes the axis run back; or a download begins while a BLDC motor runs",
	},
	{
		Name: "risky-setting", Severity: Note,
		Raised: "The standby current is at or above the run current; a move is too slow for its stall stop; or a write erases the settings or the program",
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
