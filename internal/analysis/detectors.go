package analysis

import (
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/axis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/command"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/pairing"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/program"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/wire"
)

// detectors go from the tap to the machine, which puts a row's causes before its symptoms.
var detectors = []findings.Detector{wire.Watch, firmware.Watch, program.Watch, pairing.Watch, command.Watch, axis.Watch}
