package findings_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	flashStart = 0x08004000
	flashPage  = 64
	imageSize  = 2*flashPage + 22 // so that the last word is not whole
)

// uploader plays a host that updates the module at address 1, and that module.
type uploader struct {
	t       *testing.T
	can     bool
	replyID uint32
	address uint8
	image   []byte
	sum     int32
	frames  []sim.Frame
	now     time.Duration
}

func newUploader(t *testing.T, can bool) *uploader {
	u := &uploader{t: t, can: can, replyID: 2, address: 1}
	random := rand.New(rand.NewPCG(1, 2))
	for range imageSize {
		b := byte(random.Uint32())
		u.image = append(u.image, b)
		u.sum += int32(b)
	}
	return u
}

func (u *uploader) put(direction capture.Direction, id uint32, frame []byte) {
	u.now += 2 * time.Millisecond
	f := sim.Frame{Nanos: int64(u.now), Direction: direction, Bytes: frame}
	if u.can {
		f.CAN, f.Bytes = capture.CANHeader{ID: id}, frame[1:]
	}
	u.frames = append(u.frames, f)
}

// ask sends a request, and leaves the reply to the caller.
func (u *uploader) ask(format string, operands ...any) decode.Instruction {
	in, err := decode.ParseInstruction(fmt.Sprintf(format, operands...))
	Check(u.t, err)
	frame := in.Serial(u.address)
	u.put(capture.TX, uint32(u.address), frame[:])
	return in
}

func (u *uploader) reply(to decode.Instruction, status decode.Status, value int32) {
	frame := decode.Instruction{Opcode: decode.Opcode(u.address), Type: uint8(status), Motor: uint8(to.Opcode), Value: value}.Serial(2)
	u.put(capture.RX, u.replyID, frame[:])
}

func (u *uploader) do(format string, operands ...any) {
	in := u.ask(format, operands...)
	u.reply(in, decode.OK, in.Value)
}

func (u *uploader) refuse(request string) { u.reply(u.ask("%s", request), decode.InvalidCommand, 0) }

func (u *uploader) ignore(request string) {
	u.ask("%s", request)
	u.now += time.Second
}

func (u *uploader) version(text string) {
	u.ask("GET_FIRMWARE_VERSION 0")
	u.put(capture.RX, u.replyID, []byte("\x02"+text))
}

// lose runs some steps that the capture does not hear.
func (u *uploader) lose(steps func()) {
	heard := len(u.frames)
	steps()
	u.frames = u.frames[:heard]
}

func (u *uploader) gap(steps func()) {
	u.lose(steps)
	u.frames = append(u.frames, sim.Frame{Nanos: int64(u.now), Kind: "gap"})
}

// pollAnother lets the capture go on.
func (u *uploader) pollAnother() {
	u.address = 3
	for range 20 {
		u.do("GAP 1, 0")
		u.now += time.Second
	}
	u.address = 1
}

func (u *uploader) enter() {
	u.version("1140V146")
	u.ignore("BOOT $81, $92, $A3B4C5D6")
	u.version("1140B102")
	u.reply(u.ask("BOOT_GET_INFO 1"), decode.OK, flashStart)
}

func (u *uploader) erase(takes time.Duration) {
	in := u.ask("BOOT_ERASE_ALL")
	u.now += takes
	u.reply(in, decode.OK, 0)
}

// fill sends a page's words, padded with FF.
func (u *uploader) fill(page int) {
	padded := string(u.image) + strings.Repeat("\xff", flashPage)
	for i := range flashPage / 4 {
		u.do("BOOT_WRITE_BUFFER %d, 0, %d", i, binary.LittleEndian.Uint32([]byte(padded[page*flashPage+4*i:])))
	}
}

func pageWrite(page int) string { return fmt.Sprint("BOOT_WRITE_PAGE ", flashStart+page*flashPage) }

func (u *uploader) write(pages ...int) {
	for _, page := range pages {
		u.fill(page)
		u.do("%s", pageWrite(page))
	}
}

func (u *uploader) begin(pages ...int) {
	u.enter()
	u.erase(0)
	u.write(pages...)
}

func (u *uploader) verify(off int32) {
	u.reply(u.ask("BOOT_GET_CHECKSUM %d", flashStart+imageSize-1), decode.OK, u.sum+off)
}

func (u *uploader) store() {
	u.do("BOOT_WRITE_LENGTH 0, %d", imageSize)
	u.do("BOOT_WRITE_LENGTH 1, %d", u.sum)
}

func (u *uploader) finish() {
	u.verify(0)
	u.store()
	u.ignore("BOOT_START_APPL")
}

func updatesIn(a *analysis.Analysis) (outcomes, stories string) {
	for _, m := range a.Machine.Buses[0].Modules() {
		for _, u := range m.Updates {
			described := firmware.DescribeUpdate(u)
			outcomes += " " + described.Outcome
			stories += " " + described.Message
		}
	}
	return strings.TrimSpace(outcomes), stories
}

func TestUpdatesAndBootloaders(t *testing.T) {
	const summed = "which is the sum of the bytes"
	for name, c := range map[string]struct {
		play                  func(*uploader)
		codes, outcomes, says string
	}{
		"an update": {
			func(u *uploader) { u.begin(0, 1, 2); u.finish(); u.version("1140V147"); u.do("GAP 1, 0") },
			"", "succeeded", "150 bytes in 3 pages, to replace version 1.46 && " + summed + " && version as 1.47"},
		"a bootloader that answers on ID 7FF": {
			func(u *uploader) {
				u.version("1140V146")
				u.ignore("BOOT $81, $92, $A3B4C5D6")
				u.replyID = 0x7FF
				u.version("1140B102")
				u.erase(0)
				u.write(0, 1, 2)
				u.finish()
			},
			"", "succeeded", summed},
		"a slow erase": {
			func(u *uploader) { u.enter(); u.erase(12 * time.Second); u.write(0, 1, 2); u.finish() },
			"", "succeeded", "the erase took 12.0 s"},
		"an erase that outlasts all patience": {
			func(u *uploader) { u.enter(); u.erase(40 * time.Second); u.write(0, 1, 2); u.finish() },
			"", "succeeded", "the erase took 40.0 s"},
		"a host that polls another module during the erase": {
			func(u *uploader) {
				u.enter()
				erase := u.ask("BOOT_ERASE_ALL")
				u.now += time.Second
				u.pollAnother()
				u.reply(erase, decode.OK, 0)
				u.write(0, 1, 2)
				u.finish()
			},
			"", "succeeded", summed},
		"a reply to the order to start": {
			func(u *uploader) { u.begin(0, 1, 2); u.verify(0); u.store(); u.do("BOOT_START_APPL"); u.do("GAP 1, 0") },
			"", "succeeded", "Firmware answered"},
		"pages that are written again": {
			func(u *uploader) { u.begin(0, 1, 1, 0, 2); u.do("%s", pageWrite(2)); u.finish() },
			"", "succeeded", "in 3 pages && " + summed},
		"a lost reply, which is a fault of its own": {
			func(u *uploader) {
				u.begin(0)
				u.fill(1)
				u.ignore(pageWrite(1))
				u.do("%s", pageWrite(1))
				u.write(2)
				u.finish()
			},
			"no-reply", "succeeded", summed},
		"two updates": {
			func(u *uploader) { u.begin(0, 1, 2); u.finish(); u.begin(0, 1, 2); u.finish() },
			"", "succeeded succeeded", summed},
		"the next module, a while later": {
			func(u *uploader) { u.begin(0, 1, 2); u.finish(); u.now += time.Minute; u.version("1140B102") },
			"", "succeeded", summed},
		"a wrong checksum": {
			func(u *uploader) { u.begin(0, 1, 2); u.verify(1) },
			"bootloader", "failed", "the checksum does not match && the bytes that were sent sum to"},
		"a bad update, then a good one": {
			func(u *uploader) { u.begin(0, 1, 2); u.verify(1); u.erase(0); u.write(0, 1, 2); u.finish() },
			"bootloader", "failed succeeded", "A later update && Nothing now"},
		"a bad update that is started all the same": {
			func(u *uploader) { u.begin(0, 1, 2); u.verify(1); u.ignore("BOOT_START_APPL"); u.refuse("GAP 1, 0") },
			"bootloader", "failed", "assumes that it did not start that"},
		"firmware that does not start": {
			func(u *uploader) { u.begin(0, 1, 2); u.finish(); u.version("1140B102") },
			"bootloader", "failed", "the bootloader still answered"},
		"a host that stops, while the capture goes on": {
			func(u *uploader) { u.begin(0); u.pollAnother() },
			"bootloader", "failed", "was given up && 1 page of it, with 64 bytes"},
		"a host that begins again": {
			func(u *uploader) { u.begin(0); u.erase(0); u.write(0, 1, 2); u.finish() },
			"bootloader", "failed succeeded", "was given up"},
		"a module that falls silent": {
			func(u *uploader) {
				u.begin(0)
				u.fill(1)
				u.ignore(pageWrite(1))
				u.ignore(pageWrite(1))
				u.ignore("GET_FIRMWARE_VERSION 0")
				u.pollAnother()
			},
			"bootloader", "failed", "was cut short: BOOT_WRITE_PAGE && drew no reply && 2 more requests failed"},
		"an erase that is never answered": {
			func(u *uploader) { u.enter(); u.ignore("BOOT_ERASE_ALL"); u.pollAnother(); u.pollAnother() },
			"bootloader", "failed", "BOOT_ERASE_ALL drew no reply"},
		"a page that is refused": {
			func(u *uploader) { u.begin(0); u.fill(1); u.refuse(pageWrite(1)) },
			"bootloader", "failed", "was refused at frame"},
		"a capture that ends in mid-update": {
			func(u *uploader) { u.begin(0, 1) },
			"", "unknown", "the capture ends before it does"},
		"a capture that begins in mid-update": {
			func(u *uploader) { u.lose(func() { u.begin(0) }); u.write(1, 2); u.finish() },
			"", "succeeded", "as is the host's && lacks the beginning && size as 150 bytes"},
		"the same, with a checksum that cannot be judged": {
			func(u *uploader) { u.lose(func() { u.begin(0) }); u.write(1, 2); u.verify(1) },
			"", "unknown", "cannot be summed"},
		"the same, with a host that stores another": {
			func(u *uploader) { u.lose(func() { u.begin(0) }); u.write(1, 2); u.verify(1); u.store() },
			"bootloader", "failed", "but the host's is"},
		"a gap within": {
			func(u *uploader) { u.begin(0); u.gap(func() { u.write(1) }); u.write(2); u.finish() },
			"capture-gap", "succeeded", "cannot be summed, since the capture has a gap"},
		"a gap that hides the end": {
			func(u *uploader) {
				u.begin(0)
				u.gap(func() { u.write(1, 2); u.finish() })
				u.do("GAP 1, 0")
				u.pollAnother()
			},
			"capture-gap", "unknown", "a gap where it would have ended"},
		"a page that the tap missed": {
			func(u *uploader) { u.begin(0); u.lose(func() { u.write(1) }); u.write(2); u.finish() },
			"", "succeeded", "not all of them were heard"},
		"an erase that firmware refuses": {
			func(u *uploader) { u.do("GAP 1, 0"); u.refuse("BOOT_ERASE_ALL") },
			"refused", "", ""},
		"work that a bootloader refuses": {
			func(u *uploader) { u.version("1140B102"); u.refuse("GAP 1, 0"); u.refuse("MST 0") },
			"bootloader", "", "2 requests && GAP 1, 0; MST 0 && B for V"},
		"work that it does not answer": {
			func(u *uploader) {
				u.version("140B2.50")
				u.ignore("MVP ABS, 0, 5")
				u.ignore("GAP 1, 0")
				u.pollAnother()
			},
			"bootloader", "", "2 requests"},
		"silence after command 242": {
			func(u *uploader) {
				u.do("GAP 1, 0")
				u.ignore("BOOT $81, $92, $A3B4C5D6")
				for range 12 {
					u.ignore("GAP 1, 0")
				}
				u.pollAnother()
			},
			"bootloader", "", "12 requests && This assumes that it obeyed"},
		"command 242 without its key": {
			func(u *uploader) { u.do("BOOT 0, 0, 0"); u.refuse("GAP 1, 0") },
			"refused", "", ""},
		"refusals that the version explains afterwards": {
			func(u *uploader) { u.do("GAP 1, 0"); u.refuse("GAP 1, 0"); u.refuse("MST 0"); u.version("1140B102") },
			"bootloader", "", "2 requests && from frame 3 on"},
		"a refusal before the host sent it there": {
			func(u *uploader) { u.refuse("UF0 0, 0, 0"); u.enter() },
			"refused", "", ""},
		"a refusal once the firmware runs again": {
			func(u *uploader) { u.enter(); u.do("GAP 1, 0"); u.refuse("UF0 0, 0, 0") },
			"refused", "", ""},
	} {
		for _, can := range []bool{false, true} {
			t.Run(fmt.Sprint(name, ", CAN ", can), func(t *testing.T) {
				u := newUploader(t, can)
				c.play(u)
				a := analysis.New()
				isMarked := false
				Analyse(t, a, Pcapng(t, u.frames, can), "", func(r *dissect.Row) error {
					isMarked = isMarked || strings.Contains(fmt.Sprint(r.Findings), "bootloader")
					return nil
				})
				list := a.Findings.Report()
				outcomes, stories := updatesIn(a)
				Equal(t, "findings", reportedCodes(a, true), c.codes)
				Equal(t, "outcomes", outcomes, c.outcomes)
				Contains(t, fmt.Sprint(list, stories), strings.Split(c.says, " && ")...)
				if isMarked && c.codes != "bootloader" {
					t.Error("a row has the finding")
				}
			})
		}
	}
}

func TestAModuleThatIsNeverHeardCutsNoUpdateShort(t *testing.T) {
	path := Story(t, "BOOT $81, $92, $A3B4C5D6 ?"+strings.Repeat("; BOOT_WRITE_BUFFER 0, 0, 1 ?", 12))
	Equal(t, "findings", codes(diagnose(t, tmclsniff.Options{}, path), true), "silent-address")
}

func TestASlowEraseIsInTimeAndNoLatency(t *testing.T) {
	u := newUploader(t, false)
	u.enter()
	u.erase(3 * time.Second)
	u.write(0, 1, 2)
	u.finish()
	path := Pcapng(t, u.frames, false)
	first := Decode(t, tmclsniff.Options{ReplyTimeout: 20 * time.Millisecond}, path)
	Equal(t, "findings", codes(first.Findings, true), "")
	Equal(t, "rows without a reply", strings.Count(string(first.CSV), "no-reply"), 0)
	again := Decode(t, tmclsniff.Options{}, Write(t, "again.pcapng", first.Recording))
	SameLines(t, "the recording", again.CSV, first.CSV)

	a := analysis.New()
	Analyse(t, a, path, "", nil)
	Equal(t, "the longest latency in microseconds", a.Health.Buses[0].Modules()[0].Latency.Max, 2000)
}

func TestAnUpdateThatStopsIsAnnouncedWhileNothingIsSaid(t *testing.T) {
	const story = "BOOT_ERASE_ALL; BOOT_WRITE_BUFFER 0, 0, 5; 3: GAP 1, 0"
	idle := func(d time.Duration) (notices []string) {
		a := analysis.New()
		Analyse(t, a, Story(t, story), "", func(r *dissect.Row) error {
			if r.Opcode == decode.GAP {
				a.Findings.Notice = func(s string) { notices = append(notices, s) }
				a.Idle(r.Bus, capture.Time{Nanos: r.Time.Nanos + int64(d), Clock: r.Time.Clock})
				a.Findings.Notice = nil
			}
			return nil
		})
		return notices
	}
	Equal(t, "notices after a short pause", len(idle(5*time.Second)), 0)
	Contains(t, fmt.Sprint(idle(15*time.Second)), "bootloader", "was given up")
}

// The vendor's uploader made these, so the sum is that of an independent tool.
func TestTheVendorsUploader(t *testing.T) {
	for file, want := range map[string]string{
		"lb-fwupload.txt":              "succeeded",
		"lb-fwupload-slow-erase.txt":   "succeeded",
		"lb-fwupload-bad-checksum.txt": "failed bootloader",
	} {
		for _, model := range []string{"", "Landungsbruecke"} {
			a := analysis.New()
			Analyse(t, a, filepath.Join(Reference(t), "firmware-traces", file), model, nil)
			outcomes, stories := updatesIn(a)
			Equal(t, file, strings.TrimSpace(outcomes+" "+reportedCodes(a, true)), want)
			Contains(t, stories, "8008 bytes in 4 pages", "0x0008E22D")
		}
	}
}

func reportedCodes(a *analysis.Analysis, notes bool) string {
	var list []tmclsniff.Finding
	for _, f := range a.Findings.Report() {
		list = append(list, tmclsniff.Finding{Code: f.Code, Severity: f.Severity})
	}
	return codes(list, notes)
}
