package findings_test

import (
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// silence tells a story as if it were live, and lets the bus be idle after its
// last row. It returns what was announced meanwhile.
func silence(t *testing.T, story string, idle time.Duration) (notices []string) {
	a := analysis.New()
	path := Story(t, story+"; GAP 99, 0 = 0")
	Analyse(t, a, path, "3351", func(r *dissect.Row) error {
		if r.Type == 99 {
			r.Bus.Live = true
			a.Findings.Notice = func(s string) { notices = append(notices, s) }
			for until := r.Time; until.Nanos < r.Time.Nanos+int64(idle); until.Nanos += int64(idle / 100) {
				a.Idle(r.Bus, until)
			}
		}
		return nil
	})
	return notices
}

func TestAHeartbeatExpiresWhileNothingIsSaid(t *testing.T) {
	const story = "SGP 68, 0, 1000"
	Equal(t, "notices within the heartbeat", len(silence(t, story, 900*time.Millisecond)), 0)
	notices := silence(t, story, 5*time.Second)
	Equal(t, "notices after it", len(notices), 1)
	Contains(t, notices[0], "heartbeat-expired", "is set to 1.0 s")
}

func TestAForbiddenMoveIsAnnouncedWhileNothingIsSaid(t *testing.T) {
	notices := silence(t, "SAP 4, 0, 0; MVP ABS, 0, 500", 3*time.Second)
	Equal(t, "notices", len(notices), 1)
	Contains(t, notices[0], "cannot-move")
}
