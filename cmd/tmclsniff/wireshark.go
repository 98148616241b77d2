package main

import (
	"errors"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/wireshark"
)

func newWireshark(c *console) *cobra.Command {
	var files []string
	plugin := func() (string, error) {
		catalog, err := dissect.NewCatalog(files...)
		if err != nil {
			return "", err
		}
		return wireshark.Plugin(catalog)
	}
	install := func() (string, error) {
		places, placeErr := wireshark.Locate(runtime.GOOS, os.Getenv)
		lua, err := plugin()
		if err = errors.Join(placeErr, err); err != nil {
			return "", err
		}
		return places.Install(lua)
	}
	uninstall := func() (string, error) {
		places, err := wireshark.Locate(runtime.GOOS, os.Getenv)
		if err != nil {
			return "", err
		}
		return places.Uninstall()
	}
	cmd := &cobra.Command{Use: "wireshark", Short: "Set Wireshark up to dissect and capture TMCL", Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error {
		return errors.New("say what to do\nWrite `tmclsniff wireshark install`, `uninstall` or `plugin`")
	}}
	add := func(name, short string, do func() (string, error)) *cobra.Command {
		sub := &cobra.Command{Use: name, Short: short, Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error {
			out, err := do()
			return errors.Join(c.print(out), err)
		}}
		cmd.AddCommand(sub)
		return sub
	}
	moduleFileFlag(add("install", "Put the dissector and the extcap in your own Wireshark folders", install), &files)
	add("uninstall", "Remove them again", uninstall)
	moduleFileFlag(add("plugin", "Print the Lua dissector", plugin), &files)
	return cmd
}
