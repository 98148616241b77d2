package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
)

func newExplain(c *console) *cobra.Command {
	var options explain.Options
	var model string
	var files []string
	cmd := &cobra.Command{
		Use:   "explain HEX|MNEMONIC",
		Short: "Lay one frame out byte by byte, from its hex or its mnemonic",
		Example: `  tmclsniff explain 01 04 00 00 00 01 5F 90 F5
  tmclsniff explain 001#06010000000000 --module TMCM-1617
  tmclsniff explain "MVP REL, 0, -10000" --address 3`,
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if len(args) == 0 {
				return errors.New("there is nothing to explain\nGive a frame as hex, or a command such as \"GAP 1, 0\"")
			}
			if options.Catalog, err = dissect.NewCatalog(files...); err != nil {
				return err
			}
			if model != "" {
				name := model[strings.LastIndexByte(model, '=')+1:] // other commands take ADDRESS=MODEL
				if options.Model, err = options.Catalog.Model(name); err != nil {
					return err
				}
			}
			frame := strings.ReplaceAll(strings.Join(args, " "), minusSign, "-")
			s, err := explain.Text(frame, options)
			if err != nil {
				return err
			}
			return c.print(s)
		},
	}
	cmd.Flags().StringVar(&model, "module", "", "the `MODEL` whose names and units to use")
	cmd.Flags().IntVar(&options.Address, "address", 1, "the address or CAN ID, where the input has none")
	moduleFileFlag(cmd, &files)
	complete(cmd, "module", completeModels)
	return cmd
}

// minusSign stands in for a hyphen while the flags are parsed.
const minusSign = "−"

// shieldNegatives keeps the value in `explain ROR 0, -500` from being read as a flag.
func shieldNegatives(args []string) []string {
	if len(args) == 0 || args[0] != "explain" {
		return args
	}
	shielded := slices.Clone(args)
	for i := 1; i < len(args); i++ {
		followsFlag := strings.HasPrefix(args[i-1], "--")
		if isNegative(args[i]) && !followsFlag {
			shielded[i] = minusSign + args[i][1:]
		}
	}
	return shielded
}

func isNegative(arg string) bool {
	if len(arg) < 2 || arg[0] != '-' {
		return false
	}
	return '0' <= arg[1] && arg[1] <= '9'
}
