package rotation

import (
	"bytes"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
)

// How each gzip member that tmclsniff writes begins and ends. That tells a
// compressed recording from one whose parts were gzipped later.
const (
	GzipHeader     = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff" // deflate, with no name, time or system
	GzipFlush      = "\x00\x00\xff\xff"                         // ends the content
	GzipFinalBlock = "\x03\x00"                                 // an empty one, which ends the deflate data
	gzipTrailer    = 8                                          // bytes of checksum and length
)

// set is the files of one recording. They carry its identity, which outlasts gzip and gunzip.
type set struct {
	paths             []string
	hasPlain, hasGzip bool // by their names
	wasGzipped        bool // by tmclsniff, as it recorded
}

// How well a name fits a set. It stands only for the sets that it fits best.
const (
	otherSet = iota
	partlyConverted
	converted
	recordedSo
)

func (s *set) fit(path string) int {
	isGzipped := IsGzipped(path)
	switch {
	case isGzipped && s.wasGzipped, !isGzipped && !s.wasGzipped && s.hasPlain:
		return recordedSo
	case !s.wasGzipped && !s.hasPlain:
		return converted
	case s.hasPlain && s.hasGzip:
		return partlyConverted
	}
	return otherSet
}

// setsNear sorts the files that are named as parts of a recording, with or without .gz.
func setsNear(path string) (sets map[string]*set, unknown []string) {
	sets = map[string]*set{}
	plain := strings.TrimSuffix(path, gzipped)
	for _, part := range slices.Concat(Parts(plain), Parts(plain+gzipped)) {
		identity, wasGzipped := identify(part)
		if identity == "" {
			unknown = append(unknown, part)
			continue
		}
		if sets[identity] == nil {
			sets[identity] = new(set)
		}
		sets[identity].add(part, wasGzipped)
	}
	return sets, unknown
}

func (s *set) add(path string, wasGzipped bool) {
	s.wasGzipped = s.wasGzipped || wasGzipped
	s.hasGzip = s.hasGzip || IsGzipped(path)
	s.hasPlain = s.hasPlain || !IsGzipped(path)
	s.paths = append(s.paths, path)
}

// parts leaves out the gzipped copy of a part that is still there.
func (s *set) parts() []string {
	return slices.DeleteFunc(slices.Clone(s.paths), func(path string) bool {
		return IsGzipped(path) && slices.Contains(s.paths, strings.TrimSuffix(path, gzipped))
	})
}

// Readable returns the parts that the name of a recording stands for: those
// that were recorded under it, or else those that gzip or gunzip has renamed.
func Readable(path string) (paths []string) {
	sets, unknown := setsNear(path)
	best := partlyConverted
	for _, s := range sets {
		best = max(best, s.fit(path))
	}
	if IsGzipped(path) && best < recordedSo {
		// The first release numbered the parts of bus.pcapng.gz as bus.pcapng_00001.gz.
		if old := find(strings.TrimSuffix(path, gzipped), gzipped); len(old) > 0 {
			return old
		}
	}
	hasRival := false
	for _, s := range sets {
		if s.fit(path) == best {
			paths = append(paths, s.parts()...)
		} else {
			hasRival = true
		}
	}
	// A part that is too damaged to tell its set is read too, so that the damage is reported.
	for _, part := range unknown {
		if IsGzipped(part) == IsGzipped(path) || !hasRival {
			paths = append(paths, part)
		}
	}
	slices.Sort(paths)
	return paths
}

// Strangers returns those of Parts that no recording under this name has written.
func Strangers(path string) []string {
	sets, unknown := setsNear(path)
	strangers := slices.DeleteFunc(unknown, isEmpty) // as a crash may leave a part
	for _, s := range sets {
		if s.fit(path) != recordedSo {
			strangers = append(strangers, s.paths...)
		}
	}
	return slices.DeleteFunc(Parts(path), func(part string) bool { return !slices.Contains(strangers, part) })
}

func isEmpty(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() == 0
}

// SetOf returns the identity of the recording that a file is a part of, or "".
func SetOf(path string) string {
	identity, _ := identify(path)
	return identity
}

// sectionComment finds a part's identity among the first bytes of its content.
var sectionComment = regexp.MustCompile(`tmclsniff/\d+ set=(\w+) part=\d`)

const sectionSize = 1024 // with room for what editcap adds

func identify(path string) (identity string, wasGzipped bool) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	f, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer f.Close()
	if info, err = f.Stat(); err != nil { // a part that is being written may have shrunk
		return "", false
	}
	section, _ := io.ReadAll(io.LimitReader(Content(f, info.Size()), sectionSize)) // damage may come later
	match := sectionComment.FindSubmatch(section)
	if match == nil {
		return "", false
	}
	const end = GzipFlush + GzipFinalBlock
	return string(match[1]), holds(f, 0, GzipHeader) && holds(f, info.Size()-gzipTrailer-int64(len(end)), end)
}

func holds(f *os.File, offset int64, want string) bool {
	got := make([]byte, len(want))
	_, err := f.ReadAt(got, offset)
	return err == nil && bytes.Equal(got, []byte(want))
}
