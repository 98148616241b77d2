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
	install := printingCommand(c, "install", "Put the dissector and the extcap in your own Wireshark folders",
		func() (string, error) { return installPlugin(files) })
	uninstall := printingCommand(c, "uninstall", "Remove them again", uninstallPlugin)
	plugin := printingCommand(c, "plugin", "Print the Lua dissector",
		func() (string, error) { return luaPlugin(files) })
	install.PostRun = func(*cobra.Command, []string) { warnOfRoot(c) }
	moduleFileFlag(install, &files)
	moduleFileFlag(plugin, &files)

	cmd := &cobra.Command{
		Use:   "wireshark",
		Short: "Set Wireshark up to dissect and capture TMCL",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("say what to do\nWrite `tmclsniff wireshark install`, `uninstall` or `plugin`")
		},
	}
	cmd.AddCommand(install, uninstall, plugin)
	return cmd
}

// printingCommand prints what do returns, also if it failed part-way.
func printingCommand(c *console, name, short string, do func() (string, error)) *cobra.Command {
	return &cobra.Command{
		Use:   name,
		Short: short,
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			out, err := do()
			return errors.Join(c.print(out), err)
		},
	}
}

func luaPlugin(moduleFiles []string) (string, error) {
	catalog, err := dissect.NewCatalog(moduleFiles...)
	if err != nil {
		return "", err
	}
	return wireshark.Plugin(catalog)
}

func installPlugin(moduleFiles []string) (string, error) {
	places, placeErr := wireshark.Locate(runtime.GOOS, os.Getenv)
	lua, luaErr := luaPlugin(moduleFiles)
	if err := errors.Join(placeErr, luaErr); err != nil {
		return "", err
	}
	return places.Install(lua)
}

func warnOfRoot(c *console) {
	const root = 0
	if os.Geteuid() == root {
		c.notice("this was installed as root, and Wireshark will skip the plugin: " +
			"newer versions, such as 4.4, load no personal plugins for root.\n" +
			"Run `tmclsniff wireshark install`, and Wireshark, as your own user and without sudo.")
	}
}

func uninstallPlugin() (string, error) {
	places, err := wireshark.Locate(runtime.GOOS, os.Getenv)
	if err != nil {
		return "", err
	}
	return places.Uninstall()
}
