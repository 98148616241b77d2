package record

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/rotation"
)

const (
	// stretchSize is how much content is compressed in one piece. A write of that
	// size is final at once, and any smaller one can still be cut.
	stretchSize = 64 << 10
	level       = 6

	// maxDrafts is how many members may follow the settled part before they are made one.
	maxDrafts = 8
	// maxOpen bounds the content that waits in memory for a reader to leave.
	maxOpen = 4 << 20
	// How long the end of a recording waits for that, and how often it looks.
	readerPatience = 2 * time.Second
	readerPoll     = 10 * time.Millisecond
)

// emptyMember is a gzip member with no content: an empty stored block, and the ending.
var emptyMember = slices.Concat([]byte(rotation.GzipHeader+"\x00"+rotation.GzipFlush), mark{}.ending())

// gzipFile is a whole gzip file after every write, so that it opens however the program ends.
//
// A small write is appended as a draft: a gzip member of its own. So few packets
// do not compress well, and a stretch of drafts is therefore compressed again in
// one piece, which replaces them. That waits until no reader has the file open,
// since one would go on from the old bytes into the new.
type gzipFile struct {
	file    *os.File
	readers readers

	final, draft *flate.Writer
	packed       bytes.Buffer // what either has put out

	length  int64  // of all the content
	settled mark   // the part of the file that will not change
	tail    []byte // the rest of the file: the ending of that part, and the drafts
	open    []byte // the content of the drafts
	drafts  int
}

// mark is a place in a gzip file.
type mark struct {
	offset int64  // in the file
	length int64  // of the member's content before it; 0 between members
	sum    uint32 // of that content
}

// after returns the place that follows some more content, which is packed to a size.
func (m mark) after(content []byte, size int) mark {
	return mark{m.offset + int64(size), m.length + int64(len(content)), crc32.Update(m.sum, crc32.IEEETable, content)}
}

// ending returns the bytes that end the member at this place.
func (m mark) ending() []byte {
	b := binary.LittleEndian.AppendUint32([]byte(rotation.GzipFinalBlock), m.sum)
	return binary.LittleEndian.AppendUint32(b, uint32(m.length))
}

func newGzipFile(file *os.File) *gzipFile {
	g := &gzipFile{file: file, readers: readersOf(file)}
	g.final, _ = flate.NewWriter(&g.packed, level) // only a wrong level fails
	g.draft, _ = flate.NewWriter(&g.packed, level)
	return g
}

// Write takes all of the blocks or none.
func (g *gzipFile) Write(blocks []byte) (int, error) {
	if err := g.add(blocks); err != nil {
		return 0, err
	}
	g.length += int64(len(blocks))
	return len(blocks), nil
}

func (g *gzipFile) add(blocks []byte) (err error) {
	isLarge, hasStretch := len(blocks) >= stretchSize, len(g.open) >= stretchSize
	isUntidy := g.drafts >= maxDrafts && g.readers.areSeen // too slight a gain to risk an unseen reader
	wantsRewrite := isLarge || hasStretch || isUntidy
	if !wantsRewrite || !g.readers.lockOut() {
		return g.appendDraft(blocks)
	}
	defer g.readers.letIn()
	switch {
	case isLarge:
		return g.settle(append(g.open, blocks...))
	case hasStretch:
		err = g.settle(g.open)
	default:
		err = g.joinDrafts()
	}
	if err != nil {
		return err
	}
	return g.appendDraft(blocks)
}

// pack compresses content that goes at a place. The result is good until the next call.
func (g *gzipFile) pack(with *flate.Writer, content []byte, at mark) []byte {
	g.packed.Reset()
	if at.length == 0 {
		g.packed.WriteString(rotation.GzipHeader)
		with.Reset(&g.packed)
	}
	_, _ = with.Write(content) // a buffer does not fail
	_ = with.Flush()
	return g.packed.Bytes()
}

func (g *gzipFile) member(content []byte) []byte {
	return slices.Concat(g.pack(g.draft, content, mark{}), mark{}.after(content, 0).ending())
}

func (g *gzipFile) appendDraft(blocks []byte) error {
	if len(g.open) >= maxOpen { // the drafts stay as they are
		g.settled = mark{offset: g.size()}
		g.tail, g.open, g.drafts = nil, g.open[:0], 0
	}
	member := g.member(blocks)
	if _, err := g.file.WriteAt(member, g.size()); err != nil {
		return errors.Join(err, g.file.Truncate(g.size()))
	}
	g.tail = append(g.tail, member...)
	g.open = append(g.open, blocks...)
	g.drafts++
	return nil
}

// joinDrafts keeps a small file small, should the program be killed.
func (g *gzipFile) joinDrafts() error {
	var tail []byte
	if g.settled.length > 0 {
		tail = g.settled.ending()
	}
	tail = append(tail, g.member(g.open)...)
	if err := g.replaceTail(tail); err != nil {
		return err
	}
	g.tail, g.drafts = tail, 1
	return nil
}

// settle replaces the drafts with some content in its final form.
func (g *gzipFile) settle(content []byte) error {
	packed := g.pack(g.final, content, g.settled)
	end := g.settled.after(content, len(packed))
	if err := g.replaceTail(slices.Concat(packed, end.ending())); err != nil {
		return err
	}
	g.settled = end
	g.tail, g.open, g.drafts = end.ending(), content[:0], 0
	return nil
}

// replaceTail writes what follows the settled part anew, or else puts the old tail back.
func (g *gzipFile) replaceTail(tail []byte) error {
	// Empty members cover the rest of the old tail, in case of a kill before the truncation.
	padded := tail
	for len(padded) < len(g.tail) {
		padded = append(padded, emptyMember...)
	}
	if _, err := g.file.WriteAt(padded, g.settled.offset); err != nil {
		_, undoErr := g.file.WriteAt(g.tail, g.settled.offset)
		return errors.Join(err, undoErr, g.file.Truncate(g.size()))
	}
	return g.file.Truncate(g.settled.offset + int64(len(tail)))
}

// shrink settles the drafts, unless a reader stays for longer than some patience.
func (g *gzipFile) shrink(patience time.Duration) error {
	if g.drafts == 0 || !g.awaitLockOut(patience) {
		return nil
	}
	defer g.readers.letIn()
	return g.settle(g.open)
}

func (g *gzipFile) awaitLockOut(patience time.Duration) bool {
	for !g.readers.lockOut() {
		if patience <= 0 {
			return false
		}
		time.Sleep(readerPoll)
		patience -= readerPoll
	}
	return true
}

func (g *gzipFile) cut(length int64) error {
	kept := int64(len(g.open)) - (g.length - length)
	switch {
	case length == g.length:
		return nil
	case kept < 0 || !g.awaitLockOut(readerPatience):
		return errCannotCut
	}
	defer g.readers.letIn()
	if err := g.settle(g.open[:kept]); err != nil {
		return err
	}
	g.length = length
	return nil
}

func (g *gzipFile) size() int64 { return g.settled.offset + int64(len(g.tail)) }

func (g *gzipFile) Close() error { return g.shrink(0) }
