package wireshark

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestPlaces(t *testing.T) {
	getenv := func(name string) string { return map[string]string{"HOME": "/h", "APPDATA": "/a"}[name] }
	const unix = "{/h/.local/lib/wireshark/plugins/tmcl.lua " +
		"[/h/.local/lib/wireshark/extcap/tmclsniff /h/.config/wireshark/extcap/tmclsniff]}"
	const windows = "{/a/Wireshark/plugins/tmcl.lua [/a/Wireshark/extcap/tmclsniff.exe]}"
	for system, want := range map[string]string{"linux": unix, "darwin": unix, "windows": windows} {
		places, err := Locate(system, getenv)
		Check(t, err)
		Equal(t, system, filepath.ToSlash(fmt.Sprint(places)), want)
	}
}

func TestOthersFilesAreLeftAlone(t *testing.T) {
	places := Places{Plugin: Write(t, "tmcl.lua", "-- my own")}
	_, err := places.Install(dissector)
	Contains(t, fmt.Sprint(err), "is not ours")
	_, err = places.Uninstall()
	Check(t, err)
	Equal(t, "the file", string(Read(t, places.Plugin)), "-- my own")

	home := t.TempDir()
	Check(t, os.Mkdir(filepath.Join(home, ".wireshark"), 0o755))
	places, err = Locate("linux", func(name string) string { return map[string]string{"HOME": home}[name] })
	Check(t, err)
	Contains(t, filepath.ToSlash(places.Extcaps[1]), "/.wireshark/extcap")
}
