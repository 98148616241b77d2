package record

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/base/rotation"
)

func (o *Options) rotates() bool { return o.RotateSize > 0 || o.RotateTime > 0 }

// earlier returns the files that the recording replaces, or why it may not. Old parts
// would be read with the new ones, and a file with the plain name instead of them.
func (o *Options) earlier() (files []string, err error) {
	paths := []string{o.Path}
	if o.rotates() {
		strangers := rotation.Strangers(o.Path)
		if rotation.SetOf(o.Path) != "" { // the name itself is that of another recording's part
			strangers = append(strangers, o.Path)
		}
		if len(strangers) > 0 {
			return nil, fmt.Errorf("-w %s: %s is in the way, and is no part of a recording of that name\n"+
				"Move it, or choose another name", o.Path, strangers[0])
		}
		paths = append(paths, rotation.Parts(o.Path)...)
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" || err != nil {
			continue
		}
		if err := o.checkOverwrite(path, info); err != nil {
			return nil, err
		}
		if info.Mode().IsRegular() {
			files = append(files, path)
		}
	}
	return files, nil
}

func (o *Options) checkOverwrite(path string, info fs.FileInfo) error {
	stdin, _ := os.Stdin.Stat()
	isInput := slices.ContainsFunc(o.Inputs, func(input string) bool {
		other, err := os.Stat(input)
		return err == nil && os.SameFile(info, other)
	})
	isDevice := info.Mode()&os.ModeDevice != 0
	leadsNowhere := path == os.DevNull || path == "/dev/full"
	switch {
	case isDevice && !leadsNowhere:
		return fmt.Errorf("-w %s: this is a device, and writing to it could transmit\nName a file, as in -w bus.pcapng", path)
	case info.Mode().IsRegular() && (isInput || os.SameFile(info, stdin)):
		return fmt.Errorf("-w %s: the command reads this file, and an input is never overwritten\nChoose another name", path)
	case info.Mode().IsRegular() && !o.Force:
		return fmt.Errorf("-w %s: the file exists\nChoose another name, or add --force to overwrite it", path)
	}
	return nil
}

// checkWritable finds out, without touching the earlier recording, whether it can be replaced.
func (o *Options) checkWritable() error {
	if !o.rotates() {
		f, err := os.OpenFile(o.Path, os.O_WRONLY, 0)
		if err != nil {
			return cannotRecord(err)
		}
		return f.Close()
	}
	f, err := os.CreateTemp(filepath.Dir(o.Path), ".tmclsniff")
	if err != nil {
		return cannotRecord(err)
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

func cannotRecord(err error) error {
	return fmt.Errorf("cannot record: %w\nName a file in a folder that exists and that you may write to", err)
}

// removeEarlier clears the way. It looks again, since the first packet may come hours after the start.
func (o *Options) removeEarlier() error {
	earlier, err := o.earlier()
	if err != nil || !o.rotates() { // a lone file is truncated, which keeps its links and its owner
		return err
	}
	for _, path := range earlier {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}
