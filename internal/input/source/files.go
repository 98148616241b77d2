package source

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/rotation"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/merge"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// savedFile is a file, with its place if it belongs to a rotated recording.
type savedFile struct {
	spec.Input
	part pcap.Part
}

// recording is a file of its own, or the parts of one rotated recording.
type recording []savedFile

// takes reports whether f is a further part of r. A part that is named twice
// is read twice, as any other file would be.
func (r recording) takes(f savedFile) bool {
	isSameSet := f.part.Set != "" && f.part.Set == r[0].part.Set
	hasPart := slices.ContainsFunc(r, func(other savedFile) bool { return other.part == f.part })
	return isSameSet && f.Name == r[0].Name && !hasPart
}

// openFiles makes one source of saved inputs.
func (s *Set) openFiles(ctx context.Context, inputs []spec.Input, besideLive bool) (capture.Source, error) {
	recordings, err := s.group(inputs)
	if err != nil {
		return nil, err
	}
	all := join(s.survey(ctx, recordings))
	s.noticeJoins(all)
	amongOthers := besideLive || len(withTraffic(all)) > 1
	var sources []capture.Source
	for _, one := range all {
		source, err := s.openSeries(one, amongOthers)
		if err != nil {
			return nil, errors.Join(err, merge.Files(sources).Close())
		}
		sources = append(sources, source)
	}
	return merge.Files(sources), nil
}

func (s *Set) openSeries(one series, amongOthers bool) (capture.Source, error) {
	namer := s.newNamer(one.logs[0].input(), amongOthers)
	var parts []merge.Part
	for _, l := range one.logs {
		open := func() (capture.Source, error) {
			return s.openRecording(l.recording, s.reading(namer.forFile(len(l.buses) <= 1)))
		}
		parts = append(parts, merge.Part{Name: text.Safe(l.input().Path), Open: open, Shift: l.shift})
	}
	switch {
	case len(parts) == 1:
		return parts[0].Open()
	case one.order == interleaved:
		return merge.Interleaved(parts), nil
	}
	return merge.Parts(parts), nil
}

func (s *Set) openRecording(r recording, p pass) (capture.Source, error) {
	if len(r) == 1 {
		source, err := s.openFile(r[0].Input, p)
		mayHoldParts := r[0].part.Set != "" || isReadOnce(r[0].Input)
		if err != nil || !mayHoldParts {
			return source, err
		}
		return merge.MarkMissing(source), nil
	}
	var parts []merge.Part
	for _, f := range r {
		open := func() (capture.Source, error) { return s.openFile(f.Input, p) }
		parts = append(parts, merge.Part{Name: fmt.Sprintf("part %d of the recording", f.part.Number), Open: open})
	}
	return merge.MarkMissing(merge.Parts(parts)), nil
}

// isReadOnce reports whether looking into an input would use it up.
func isReadOnce(in spec.Input) bool { return in.Kind != spec.File || in.Path == spec.Stdin }

// group puts the files of each rotated recording together, in order.
func (s *Set) group(inputs []spec.Input) ([]recording, error) {
	var recordings []recording
	for _, in := range inputs {
		for _, path := range pathsFor(in.Path) {
			f := savedFile{Input: in}
			f.Path = path
			if err := s.inspect(&f); err != nil {
				return nil, err
			}
			at := slices.IndexFunc(recordings, func(r recording) bool { return r.takes(f) })
			if at < 0 {
				recordings = append(recordings, recording{f})
			} else {
				recordings[at] = append(recordings[at], f)
			}
		}
	}
	for _, r := range recordings {
		slices.SortFunc(r, func(a, b savedFile) int { return a.part.Number - b.part.Number })
	}
	return recordings, nil
}

// pathsFor returns the files that a path stands for. The name that was given
// to -w stands for all parts of the recording, unless a file has that name.
func pathsFor(path string) []string {
	if _, err := os.Stat(path); err != nil {
		if parts := rotation.Readable(path); len(parts) > 0 {
			return parts
		}
	}
	return []string{path}
}

// inspect checks that a file can be read, and finds its place in a recording.
func (s *Set) inspect(in *savedFile) error {
	path := in.Path
	if isReadOnce(in.Input) {
		return nil
	}
	f, err := os.Open(path)
	if err != nil {
		return explainOpen(path, err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return fmt.Errorf("%s: this is a folder\nName the files in it, as in %s", path, filepath.Join(path, "*"))
	}
	s.size += info.Size()
	s.paths = append(s.paths, path)

	// Any other kind of file has no part, and damage is reported when it is read.
	r, err := pcap.NewReader(rotation.Content(f, info.Size()))
	in.part = r.Part()
	if err == nil && in.part.Set == "" {
		s.noticeHiddenParts(path)
	}
	return nil
}

// noticeHiddenParts says so if a whole recording has the name of a rotated one.
func (s *Set) noticeHiddenParts(path string) {
	if parts := rotation.Readable(path); len(parts) > 0 {
		s.options.Notice(fmt.Sprintf("%s is a file of its own, and does not stand for the rotated recording that has %s.\n"+
			"To read that, name its files.", path, parts[0]))
	}
}

func explainOpen(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: there is no such file, port or CAN interface\n"+
			"Check the name; `tmclsniff ports` lists the ports", path)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s: permission denied\nMake the file readable for your user", path)
	}
	return err
}
