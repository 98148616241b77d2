package file

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"time"
)

const (
	headSize = 64 << 10               // how much is looked at to tell the format
	headWait = 200 * time.Millisecond // how long a slow input may pause within that
)

// head reads the start of an input, and can then give the whole input again.
type head struct {
	in      io.Reader
	slow    bool
	bytes   []byte
	err     error
	reading chan piece // a read that is under way
	ready   *piece
}

type piece struct {
	data []byte
	err  error
}

func newHead(in io.Reader, slow bool) *head { return &head{in: in, slow: slow} }

func (h *head) complete() bool { return h.err != nil || len(h.bytes) >= headSize }

func (h *head) read() piece {
	data := make([]byte, headSize-len(h.bytes))
	n, err := h.in.Read(data)
	return piece{data[:n], err}
}

// soon reports whether more will not have to wait long.
func (h *head) soon() bool {
	if !h.slow || h.complete() || h.ready != nil {
		return true
	}
	if h.reading == nil {
		h.reading = make(chan piece, 1)
		go func(result chan<- piece) { result <- h.read() }(h.reading)
	}
	select {
	case p := <-h.reading:
		h.ready, h.reading = &p, nil
		return true
	case <-time.After(headWait):
		return false
	}
}

// more reads once, and reports false if the head was complete already.
func (h *head) more() bool {
	var p piece
	switch {
	case h.ready != nil:
		p = *h.ready
	case h.reading != nil:
		p = <-h.reading
	case h.complete():
		return false
	default:
		p = h.read()
	}
	h.bytes, h.err, h.ready, h.reading = append(h.bytes, p.data...), p.err, nil, nil
	return true
}

// all returns the input from its first byte.
func (h *head) all() io.Reader { return &replay{head: h} }

type replay struct {
	*head
	at int
}

func (r *replay) Read(p []byte) (int, error) {
	if r.at == len(r.bytes) && (r.ready != nil || r.reading != nil) {
		r.more()
	}
	if r.at < len(r.bytes) {
		n := copy(p, r.bytes[r.at:])
		r.at += n
		return n, nil
	}
	if r.err != nil {
		return 0, r.err
	}
	return r.in.Read(p)
}

// Real captures shrink by less than this, even when one poll repeats for
// ever. A file of zeros shrinks by about 1000.
const maxRatio, ratioAfter = 600, 4 << 20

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
	g.in = bufio.NewReader(&g.packed)
	return g
}

func (g *gunzip) Read(p []byte) (n int, err error) {
	if g.unpacker == nil {
		g.unpacker, err = gzip.NewReader(g.in)
	}
	if err == nil {
		n, err = g.unpacker.Read(p)
	}
	packed := g.packed.n - int64(g.in.Buffered())
	switch g.unpacked += int64(n); {
	case g.unpacked > ratioAfter && g.unpacked > maxRatio*packed:
		return 0, fmt.Errorf("the file unpacks to more than %d times its size, which is past the limit\nIf it is a real capture, unpack it with gunzip first", maxRatio)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return n, fmt.Errorf("the gzip data ends early, at byte %d: the file was cut short, and all before this point was read", packed)
	case err != nil && err != io.EOF:
		return n, fmt.Errorf("the gzip data is damaged near byte %d (%w), and all before this point was read", packed, err)
	}
	return n, err
}

// headLines returns the lines of a head that are not blank, without the last
// if more of it may follow.
func headLines(content []byte, whole bool) []string {
	if end := bytes.LastIndexAny(content, "\r\n"); !whole && (end >= 0 || len(content) < headSize/2) {
		content = content[:end+1]
	} else if !whole { // one very long line: judge it by its whole words
		content = content[:max(bytes.LastIndexAny(content, " ,"), len(content)/2&^1)]
	}
	const most = 400
	var lines []string
	for line := range bytes.FieldsFuncSeq(content, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if line := clean(line); line != "" {
			if lines = append(lines, line); len(lines) == most {
				break
			}
		}
	}
	return lines
}
