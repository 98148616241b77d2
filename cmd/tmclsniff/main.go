// Command tmclsniff is a passive protocol analyzer for Trinamic's TMCL.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// version is set by the release script.
var version string

// extras adds the commands of special builds.
var extras []func(root *cobra.Command)

// The exit statuses, on which scripts depend.
const (
	exitDone   = 0
	exitFound  = 1
	exitFailed = 2
)

// errFound means that a report found something: exitFound, with no message.
var errFound = errors.New("found something")

// softMemoryLimit makes Go collect garbage sooner once the machine's budget is
// full. It would otherwise let the heap double while a table is printed.
const softMemoryLimit = 36 << 20

func main() {
	debug.SetMemoryLimit(softMemoryLimit)
	deferCollection()
	// A closed pipe must come back as an error, so that a recording is completed.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(run(untilSignal(), os.Args[1:], &console{stdout: os.Stdout, stderr: os.Stderr}))
}

// deferCollection lets the largest model load, and a short run end, before garbage is first collected.
func deferCollection() {
	const startUp, heapGrowth = 30 * time.Millisecond, 200 // percent
	usual := debug.SetGCPercent(heapGrowth)
	time.AfterFunc(startUp, func() { debug.SetGCPercent(usual) })
}

func run(ctx context.Context, args []string, c *console) int {
	root := newRoot(c)
	if isExtcap(args) {
		root = newExtcap(c)
	}
	root.SetArgs(shieldNegatives(args))
	err := root.ExecuteContext(ctx)
	defer c.drain()
	switch {
	case err == nil:
		return exitDone
	case err == errFound:
		return exitFound
	case isBrokenPipe(err) && !c.recording: // as after `| head`: the reader has what it wanted
		return exitFailed
	}
	c.fail(err)
	return exitFailed
}

func newRoot(c *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "tmclsniff",
		Short: "A passive protocol analyzer for Trinamic's TMCL",
		Long: `tmclsniff listens to TMCL on RS485, RS232 and CAN, or reads a log. It names
commands and parameters, and says what is wrong with a machine or its bus.
It never transmits.

Exit status: 0 done; 1 diagnose, audit or diff found something; 2 wrong usage,
input or output that failed, or an inconclusive audit or diff.`,
		Example: `  tmclsniff capture demo --duration 3s
  tmclsniff capture /dev/ttyUSB0 --baud auto -w bus.pcapng
  tmclsniff diagnose bus.pcapng
  tmclsniff diff --timing old.log new.log`,
		Version:           currentVersion(),
		PersistentPreRunE: refuseEmptyFlags,
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
	}
	root.SetOut(c.stdout)
	root.SetErr(c.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\n`%s --help` lists the flags", err, cmd.CommandPath())
	})
	root.AddCommand(newCapture(c), newDecode(c), newDiagnose(c), newMoves(c), newAudit(c), newDiff(c),
		newTop(c), newMachine(c), newExplain(c), newModules(c), newPorts(c), newWireshark(c))
	for _, add := range extras {
		add(root)
	}
	return root
}

func currentVersion() string {
	if version != "" {
		return version
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" || info.Main.Version == "(devel)" {
		return "development"
	}
	return info.Main.Version
}
