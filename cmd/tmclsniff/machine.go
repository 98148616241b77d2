package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machinefile"
)

func newMachine(c *console) *cobra.Command {
	j := newJob(c)
	cmd := &cobra.Command{
		Use:   "machine INPUT...",
		Short: "Draft a machine file, which names the models, axes and units once",
		Long: `Print a draft of a machine file, with the modules and axes that the traffic
shows. Add names and units to it, and give it to other commands with --machine.
An INPUT is a file or a live source.`,
		Example: `  tmclsniff machine night.pcapng > machine.yaml
  tmclsniff diagnose night.pcapng --machine machine.yaml`,
		RunE: func(cmd *cobra.Command, args []string) error {
			j.ignoreEmptiedMachine()
			var draft machinefile.Draft
			j.analysis.OnStep = draft.Take
			r, inputErr := j.gather(cmd.Context(), args, nil)
			if r == nil {
				return inputErr
			}
			file := draft.Text(j.analysis.Machine.Buses)
			if file == "" {
				return errors.Join(inputErr, errors.New("the input shows no module\n`tmclsniff diagnose` says why"))
			}
			return errors.Join(inputErr, j.print(file))
		},
	}
	j.inputFlags(cmd)
	j.liveFlags(cmd)
	return cmd
}

// ignoreEmptiedMachine lets a draft be written to the file that the variable
// names, which the shell has then just emptied.
func (j *job) ignoreEmptiedMachine() {
	if info, err := os.Stat(j.machineFile()); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		j.options.Machine, j.options.DefaultMachine = "", ""
	}
}

// machineFile returns the path of the machine file that is read, or "".
func (j *job) machineFile() string {
	if j.given("machine") { // an empty one switches the variable off
		return j.options.Machine
	}
	return j.options.DefaultMachine
}

// machineVariable names the machine file when no flag does.
const machineVariable = "TMCLSNIFF_MACHINE"

func machineFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "machine", "", "a YAML `FILE` with the models, names and units on the bus (default: $"+machineVariable+")")
}
