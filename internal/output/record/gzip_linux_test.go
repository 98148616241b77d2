package record

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestNoByteChangesUnderAReader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bus.gz")
	file, err := os.Create(path)
	Check(t, err)
	defer file.Close()
	g := newGzipFile(file)
	if !g.readers.areSeen {
		t.Skip("the temporary folder's file system gives no leases")
	}
	var content []byte
	write := func(blocks, size int) {
		for range blocks {
			block := bytes.Repeat(fmt.Appendf(nil, "%10d", len(content)), size/10)
			_, err := g.Write(block)
			Check(t, err)
			content = append(content, block...)
		}
	}
	check := func(packed []byte) {
		r, err := gzip.NewReader(bytes.NewReader(packed))
		Check(t, err)
		got, err := io.ReadAll(r)
		Check(t, err)
		Equal(t, "the content is whole", bytes.Equal(got, content), true)
	}
	for _, size := range []int{250, 2 * stretchSize, maxOpen / 100, 250} {
		write(3, 250)
		reader, err := os.Open(path)
		Check(t, err)
		start, err := io.ReadAll(reader)
		Check(t, err)
		write(min(300, 2*maxOpen/size), size)
		rest, err := io.ReadAll(reader)
		Check(t, err)
		check(append(start, rest...))
		Check(t, reader.Close())
	}
	before := g.size()
	write(1, 250)
	Equal(t, "it shrinks once the reader has left", g.size() < before, true)
	check(append(Read(t, path), emptyMember...))
}
