package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

func watchDrives(b *bus) {
	b.on(func(e machine.Event) {
		s := e.Setting
		p := s.Quantity()
		if p == nil || uint32(s.Read.Value)&p.Faults == 0 {
			return
		}
		faults := s.Read.Value & int64(p.Faults)
		b.raise(ofModule(driveFault, e.Module), b.step.Row).note(faults<<8|int64(s.Bank), func() string {
			return fmt.Sprintf("%s on axis %d (%s)", p.Format(faults), s.Bank, b.step.Row.Text)
		})
	}, machine.SettingRead)
}

var driveFault = &rule{code: "drive-fault", explain: func(t *tally) (string, string) {
	return t.subject() + " reports a fault (" + t.seen("read") + "): " + t.detail() + ".", "Its manual says what sets and clears each flag."
}}
