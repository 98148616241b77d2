package file

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const (
	gzipMagic = "\x1f\x8b\x08"
	// Real captures shrink by less than maxRatio, even when one poll repeats for
	// ever. A file of zeros shrinks by about 1000.
	maxRatio   = 600
	ratioAfter = 4 << 20 // this much may be unpacked at any ratio

	// packedReadSize takes in one read the end of a recording, which its writer may be about to pack anew.
	packedReadSize = 256 << 10
)

// gunzip unpacks a gzip stream, within the limit above.
type gunzip struct {
	in       *bufio.Reader
	unpacker *gzip.Reader
	packed   counter
	unpacked int64
}

type counter struct {
	io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.n += int64(n)
	return n, err
}

func newGunzip(in io.Reader) *gunzip {
	g := &gunzip{packed: counter{Reader: in}}
	g.in = bufio.NewReaderSize(&g.packed, packedReadSize)
	return g
}

func (g *gunzip) Read(p []byte) (n int, err error) {
	if g.unpacker == nil {
		g.unpacker, err = gzip.NewReader(g.in)
	}
	if err == nil {
		n, err = g.unpacker.Read(p)
	}
	g.unpacked += int64(n)
	packed := g.packed.n - int64(g.in.Buffered())
	switch {
	case g.unpacked > ratioAfter && g.unpacked > maxRatio*packed:
		return 0, fmt.Errorf("the file unpacks to more than %d times its size, which is past the limit\n"+
			"If it is a real capture, unpack it with gunzip first", maxRatio)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return n, fmt.Errorf("the gzip data ends early, at byte %d: "+
			"the file was cut short, and all before this point was read", packed)
	case err != nil && err != io.EOF:
		return n, fmt.Errorf("the gzip data is damaged near byte %d (%w), "+
			"and all before this point was read", packed, err)
	}
	return n, err
}
