package file_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // so that the zones are there on any system

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func inZone(t *testing.T, name string) {
	zone, err := time.LoadLocation(name)
	Check(t, err)
	local := time.Local
	time.Local = zone
	t.Cleanup(func() { time.Local = local })
}

func stamped(layout, date, times string) (log string) {
	for s := range strings.FieldsSeq(times) {
		log += fmt.Sprintf(layout+"\n", date+s)
	}
	return log
}

const hexLine = "%s [TX] 01 06 01 00 00 00 00 00 08"

func TestTheHourThatComesTwice(t *testing.T) {
	layouts := []string{
		hexLine,
		"(%s) can0 001 [7] 06 01 00 00 00 00 00",
		"%s TMCL_Request: 01,06,01,00,00000000,08",
		"%s DEBUG tmcm:412: Sending 1, 6, 1, 0, 0 (8)",
	}
	const berlin, newYork = "2026-10-25 ", "2026-11-01 "
	for _, c := range []struct{ zone, date, times, want string }{
		{"Europe/Berlin", berlin, "01:59:59 02:00:00 02:59:59 02:00:00 03:00:00", "23:59:59 00:00:00 00:59:59 01:00:00 02:00:00"},
		{"Europe/Berlin", berlin, "02:59:59 02:00:00", "00:59:59 01:00:00"},
		{"Europe/Berlin", berlin, "02:59:59 03:00:00", "01:59:59 02:00:00"},
		{"America/New_York", newYork, "00:59:59 01:59:59 01:00:00", "04:59:59 05:59:59 06:00:00"},
		{"America/New_York", newYork, "01:59:59 02:00:00", "06:59:59 07:00:00"},
	} {
		inZone(t, c.zone)
		for _, layout := range layouts {
			var got []string
			for cell := range strings.FieldsSeq(cells(t, stamped(layout, c.date, c.times), "time")) {
				got = append(got, cell[len("2026-10-25T"):len("2026-10-25T00:00:00")])
			}
			Equal(t, layout, strings.Join(got, " "), c.want)
		}
	}
}

func TestTimesStaySteadyWhereTheHourIsUnknown(t *testing.T) {
	inZone(t, "Europe/Berlin")
	const times = "02:59:59 02:00:00 03:00:00"
	beyondTheHead := strings.Repeat("02:59:59 ", 2000)
	for _, log := range []string{stamped(hexLine, "", times), stamped(hexLine, "2026-10-25 ", beyondTheHead+times)} {
		elapsed := slices.Compact(strings.Fields(cells(t, log, "elapsed")))
		Equal(t, "elapsed", strings.Join(elapsed, " "), "0.000000 1.000000 3601.000000")
	}
}

func TestCoarseAndFallingClocksBlameNoModule(t *testing.T) {
	links := [][2]string{
		{hexLine, "%s [RX] 02 01 64 06 00 00 00 05 72"},
		{"(%s) can0 001#06010000000000", "(%s) can0 002#01640600000005"},
	}
	for _, times := range []string{
		"10 10 10 11 11 11 11 12 12 12",
		"10.100 10.102 10.200 05.202 05.300 05.302 05.400 05.402",
		"10.100 10.102 10.200 10.002 10.100 10.102",
	} {
		for _, link := range links {
			log := ""
			for i, second := range strings.Fields(times) {
				log += stamped(link[i%2], "2026-03-14 09:00:", second)
			}
			for _, f := range Decode(t, eachFrame, Write(t, "log", log)).Findings {
				t.Errorf("%s in:\n%s", f.Code, log)
			}
		}
	}
}
