package wireshark

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Places is where Wireshark looks for a user's own additions.
type Places struct {
	Plugin  string
	Extcaps []string
}

// Locate returns the places on a system, given its environment.
func Locate(system string, getenv func(string) string) (Places, error) {
	if system == "windows" {
		if getenv("APPDATA") == "" {
			return Places{}, errors.New("APPDATA is not set, so Wireshark's folder is unknown")
		}
		folder := filepath.Join(getenv("APPDATA"), "Wireshark")
		return Places{
			Plugin:  filepath.Join(folder, "plugins", "tmcl.lua"),
			Extcaps: []string{filepath.Join(folder, "extcap", "tmclsniff.exe")},
		}, nil
	}
	home := getenv("HOME")
	if home == "" {
		return Places{}, errors.New("HOME is not set, so Wireshark's folder is unknown")
	}
	config := filepath.Join(home, ".config", "wireshark")
	if xdg := getenv("XDG_CONFIG_HOME"); xdg != "" {
		config = filepath.Join(xdg, "wireshark")
	}
	// Creating the newer folder would make Wireshark forget the settings in the older.
	if old := filepath.Join(home, ".wireshark"); exists(old) && !exists(config) {
		config = old
	}
	// Extcaps moved from the configuration folder to the library folder in Wireshark 4.2.
	library := filepath.Join(home, ".local", "lib", "wireshark")
	return Places{
		Plugin:  filepath.Join(library, "plugins", "tmcl.lua"),
		Extcaps: []string{filepath.Join(library, "extcap", "tmclsniff"), filepath.Join(config, "extcap", "tmclsniff")},
	}, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// isForeign reports whether another dissector of the same name is there.
func (p Places) isForeign() bool {
	content, err := os.ReadFile(p.Plugin)
	signature, _, _ := strings.Cut(dissector, "(") // the words that ours begins with
	return err == nil && !strings.HasPrefix(string(content), signature)
}

// Install writes the dissector and a copy of this program, and says what it did.
// A copy goes on working when the program is moved, or was only run by `go run`.
func (p Places) Install(plugin string) (done string, err error) {
	if p.isForeign() {
		return "", fmt.Errorf("%s is there already and is not ours\n"+
			"Move it away first: two dissectors cannot both be tmcl", p.Plugin)
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return "", err
	}
	writePlugin := func(path string) error { return os.WriteFile(path, []byte(plugin), 0o644) }
	if err := replace(p.Plugin, writePlugin); err != nil {
		return "", err
	}
	done = "Wrote the dissector to " + p.Plugin + "\n"
	for i, extcap := range p.Extcaps {
		err := replace(extcap, func(path string) error {
			if i > 0 && runtime.GOOS != "windows" { // one copy is enough
				return os.Symlink(p.Extcaps[0], path)
			}
			return os.WriteFile(path, program, 0o755)
		})
		if err != nil {
			return done, err
		}
		done += "Wrote the extcap to " + extcap + "\n"
	}
	return done + "Restart Wireshark. Run this again after upgrading tmclsniff.\n", nil
}

func replace(path string, create func(string) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w\nClose Wireshark and try again", err)
	}
	return create(path)
}

// Uninstall removes what Install wrote, and says what it did.
func (p Places) Uninstall() (done string, err error) {
	paths := p.Extcaps
	if !p.isForeign() {
		paths = append([]string{p.Plugin}, paths...)
	}
	for _, path := range paths {
		if !exists(path) {
			continue
		}
		if err := os.Remove(path); err != nil {
			return done, err
		}
		done += "Removed " + path + "\n"
	}
	if done == "" {
		done = "Nothing was installed.\n"
	}
	return done, nil
}
