// Package wallclock gives the live sources their time stamps.
package wallclock

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Now returns the time of day.
func Now() capture.Time { return capture.Time{Nanos: time.Now().UnixNano(), Clock: capture.Wall} }
