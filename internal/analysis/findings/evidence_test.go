package findings_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/decode"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func wantCodes(t *testing.T, model, story, want string, says ...string) {
	t.Helper()
	list := diagnose(t, tmclsniff.Options{Modules: strings.Fields(model)}, Story(t, story))
	Equal(t, story, codes(list, false), want)
	Contains(t, fmt.Sprint(list), says...)
}

func TestWorkThatGoesIntoAProgram(t *testing.T) {
	const (
		begin = "START_DOWNLOAD_MODE 0; SAP 4, 0, 7 ! 101;"
		quit  = "QUIT_DOWNLOAD_MODE;"
		move  = "MVP ABS, 0, 5 ! 101;"
		polls = "GAP 1, 0 ! 101; GAP 8, 0 ! 101; GAP 1, 0 ! 101;"
	)
	wantCodes(t, "", begin+"9s;"+move+polls, "download-failed", "entered at frame 1", "4 requests")
	wantCodes(t, "", begin+"9s;"+move+polls+quit, "download-failed")
	wantCodes(t, "", begin+"9s;"+move+begin+quit, "download-failed", "This assumes")
	wantCodes(t, "", move+polls, "download-failed", "before the capture shows it")
	wantCodes(t, "", begin+"9s;"+move+"9s;"+move+quit, "")
	wantCodes(t, "", begin+polls+quit, "")
	wantCodes(t, "", begin+"GAP 1, 0 ! 101; COMP 5 ! 101; GAP 1, 0 ! 101", "")
	wantCodes(t, "", begin+"gap; 9s; GAP 1, 0; 9s; GAP 1, 0; GAP 1, 0", "capture-gap")
}

func TestStatus100EndsADownloadWhoseEndWasNotHeard(t *testing.T) {
	story := Story(t, "START_DOWNLOAD_MODE 0; MST 0 ! 101; gap; MST 0; MST 0")
	var stored []string
	for _, row := range Decode(t, tmclsniff.Options{}, story).Rows(t) {
		stored = append(stored, row["stored"])
	}
	Equal(t, "stored", strings.Join(stored, " "), "false true  false false")
}

func TestSignAndMagnitude(t *testing.T) {
	minus := func(size int) string { return fmt.Sprint(size-1<<31, ";") }
	wantCodes(t, "", "MVP ABS, 0, "+minus(51200), "out-of-range", "meant as -51200")
	wantCodes(t, "", "MVP REL, 0, "+minus(4096), "out-of-range", "meant as -4096")
	wantCodes(t, "3351", "ROR 0, "+minus(500), "out-of-range", "meant as -500")
	wantCodes(t, "3351", "SAP 1, 0, "+minus(700), "out-of-range", "meant as -700")
	wantCodes(t, "3351", "MVP ABS, 0, -2147483647; MVP ABS, 1, -2147483000; MVP ABS, 2, -2140000000", "")
	wantCodes(t, "3351", "GAP 1, 0 = -2147480000; MVP ABS, 0, "+minus(4000), "")
	wantCodes(t, "3351", "SGP 7, 2, "+minus(4000), "")
}

func TestFirmwareThatIsWrongInOneWayDrawsNoAdviceOnWiring(t *testing.T) {
	var noChecksum []string
	for value := range 5 {
		noChecksum = append(noChecksum, "TX 01 06 01 00 00 00 00 00 08", fmt.Sprintf("RX 02 01 64 06 00 00 00 %02X 00", value))
	}
	for input, want := range map[string]string{
		Write(t, "a.log", strings.Join(noChecksum, "\n")):                                                                     "have 00 as their checksum",
		Story(t, strings.Repeat("GAP 1, 0; GIO 1, 0 ?;", 3)+"GAP 1, 0"):                                                       "never GIO",
		Story(t, "GAP 1, 0 ! 64"):                                                                                             "64 where 0x64",
		Story(t, strings.Repeat("GAP 1, 0; GAP 1, 0 ?;", 3)+"GAP 1, 0"):                                                       "termination",
		Write(t, "b.log", noChecksum[0]+"\nRX 00 00 00 00 00 00 00 00 00\n"):                                                  "nine zeros",
		Write(t, "c.log", noChecksum[0]+"\nRX 02 01 64 06 00 00 00 05 72\nRX 00"+strings.Repeat(" 00", 8)+"\n"+noChecksum[0]): "termination",
	} {
		said := fmt.Sprint(diagnose(t, tmclsniff.Options{}, input))
		Contains(t, said, want)
		Equal(t, "advice on wiring in "+said, strings.Contains(said, "termination"), want == "termination")
	}
}

// otherNodes is a log of nodes that send counters, noisy sensors and, rarely, emergencies.
func otherNodes(seed uint64, tmcl func(log *strings.Builder, at float64)) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var log strings.Builder
	sensor := random.IntN(256)
	for tick := range 400 {
		at := float64(tick) / 100
		sensor += random.IntN(7) - 3
		fmt.Fprintf(&log, "(%f) can0 705#05\n", at)
		fmt.Fprintf(&log, "(%f) can0 02A#21%02X05%010X\n", at, byte(sensor), random.Int64N(1<<40))
		fmt.Fprintf(&log, "(%f) can0 0C4#%02X000000%08X\n", at, tick%16, random.Uint32())
		if random.IntN(100) == 0 {
			codes := []int{0x1081, 0x2081, 0x1023, 0x2032, 0x0110, 0x1042}
			fmt.Fprintf(&log, "(%f) can0 %03X#%04X%02X0000000000\n", at, 0x81+random.IntN(9), codes[random.IntN(len(codes))], random.IntN(32))
		}
		tmcl(&log, at)
	}
	return log.String()
}

func TestChanceOnASharedCANBusIsNoModule(t *testing.T) {
	poll := func(id int, answered bool) func(*strings.Builder, float64) {
		return func(log *strings.Builder, at float64) {
			fmt.Fprintf(log, "(%f) can0 %03X#0601000000000000\n", at+0.001, id)
			if answered {
				fmt.Fprintf(log, "(%f) can0 002#%02X64060000000500\n", at+0.002, id)
			}
		}
	}
	for seed := range uint64(20) {
		for want, host := range map[string]func(*strings.Builder, float64){
			"no-tmcl":          func(*strings.Builder, float64) {},
			"":                 poll(40, true),
			"silent-address":   poll(40, false),
			"canopen-firmware": poll(5, false),
		} {
			list := diagnose(t, tmclsniff.Options{}, Write(t, "bus.log", otherNodes(seed, host)))
			Equal(t, fmt.Sprint("seed ", seed), codes(list, false), want)
		}
	}
}

func TestAStrayFrameThatOpensALogIsForeignToo(t *testing.T) {
	log := "(0.00) can0 085#2081000419000000\n(0.01) can0 705#05\n"
	rows := Decode(t, tmclsniff.Options{}, Write(t, "bus.log", log)).Rows(t)
	Equal(t, "kind", rows[0]["kind"], decode.Foreign.String())
}
