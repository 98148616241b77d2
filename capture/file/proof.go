package file

import (
	"bytes"
	"encoding/hex"
	"math/bits"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// proof gathers what shows that a port carries TMCL, sound or broken. Each
// direction is weighed alone, since at a wrong baud rate only one makes sense.
type proof struct {
	sent, received oneWay

	truncated int  // transfers in a row that are a request cut short
	spelled   int  // lines in a row that are a request in hex digits
	asked     bool // the last line sent was a request in ASCII mode
}

// oneWay is the evidence in the bytes that go one way.
type oneWay struct {
	points int
	missed uint64 // bytes that were in no frame

	window [frameSize]byte
	filled int
	starts uint // a bit for each byte of the window that begins a transfer, or follows a frame

	line []byte // since the last line end, up to longestLine
}

// A point is roughly a bit of evidence. Frames earn them, and every other byte costs one.
const (
	provingPoints = 16 // one usual frame has as many, if nothing else came before it
	forChecksum   = 8
	forWhole      = 4 // it begins and ends with a transfer
	// Each doubling of the bytes in no frame gives chance twice the tries, and
	// tables of small numbers do better than chance.
	perDoublingMissed = 2

	provingTruncated = 3
	// A dump shows each request just before the real port gets it, so one line proves nothing.
	provingSpelled = 2
	longestLine    = 64
)

// hear takes one transfer, and reports whether the port has now shown TMCL.
// Text counts only where it cannot be meant for a person: on a device, or if a
// module answers it.
func (p *proof) hear(c *capture.Chunk, isDevice bool) bool {
	if c.Direction == capture.RX {
		return p.received.hearFrames(c.Data) || p.received.hearLines(c.Data, p.isAnswer)
	}
	isRequest := func(line []byte, end byte) bool {
		p.asked = end == '\r' && asciiRequestLine().Match(line)
		if isDevice {
			p.countSpelled(line)
		}
		return p.asked && isDevice
	}
	if isDevice {
		p.countTruncated(c.Data)
	}
	if p.sent.hearFrames(c.Data) || p.sent.hearLines(c.Data, isRequest) {
		return true
	}
	if isDevice && spellsRequest(p.sent.line) { // a host may send no line end
		p.spelled++
		p.sent.line = p.sent.line[:0]
	}
	return p.truncated >= provingTruncated
}

func (p *proof) hasBegun() bool { return p.sent.points > 0 || p.received.points > 0 || p.asked }

// sendsHexAsText reports a host's mistake, unless the port is where it dumps the frames of another.
func (p *proof) sendsHexAsText() bool { return p.spelled >= provingSpelled }

var (
	asciiRequestLine = lazyPattern(`(?i)^[A-Z] *(RO[RL]|MST|MVP|(S|G|ST)[AG]P|[SG]IO|RFS) *([A-Z]{3,6} *,)?[ ,-]*\d[ ,\d-]*$`)
	asciiReplyLine   = lazyPattern(`^` + asciiReply + `$`)
)

func (p *proof) isAnswer(line []byte, end byte) bool {
	return p.asked && end == '\r' && asciiReplyLine().Match(line)
}

func (p *proof) countSpelled(line []byte) {
	if spellsRequest(line) {
		p.spelled++
	} else {
		p.spelled = 0
	}
}

var hexPunctuation = strings.NewReplacer("0x", "", "0X", "", `\x`, "", " ", "", ",", "")

func spellsRequest(line []byte) bool {
	if len(line) < hex.EncodedLen(frameSize) || len(line) == longestLine {
		return false
	}
	frame, err := hex.DecodeString(hexPunctuation.Replace(string(line)))
	return err == nil && serialframe.Is(frame) &&
		serialframe.Likeness(frame) >= serialframe.Possible && !serialframe.LooksLikeReply(frame)
}

// countTruncated looks for a request that lacks its checksum, or that ends at its
// first zero as a C string does. So few bytes may well be another device's
// command, but that device would answer.
func (p *proof) countTruncated(data []byte) {
	const shortest = 2 // an address and a command
	var frame [frameSize]byte
	copy(frame[:], data)
	lacksChecksum := len(data) == frameSize-1
	endsAtZero := len(data) >= shortest && len(data) < frameSize && !slices.Contains(data, 0)
	isUnanswered := p.received.missed == 0 && p.received.filled == 0
	isShort := lacksChecksum || endsAtZero && isUnanswered
	if isShort && serialframe.Likeness(frame[:]) >= serialframe.Likely && !serialframe.IsModbus(data) {
		p.truncated++
	} else {
		p.truncated = 0
	}
}

// hearLines reports whether a line that data completes is proof.
func (d *oneWay) hearLines(data []byte, proves func(line []byte, end byte) bool) bool {
	for len(data) < pieceSize { // a bulk of data is no command
		at := bytes.IndexAny(data, "\r\n")
		if at < 0 {
			d.extendLine(data)
			return false
		}
		d.extendLine(data[:at])
		if len(d.line) > 0 && proves(d.line, data[at]) {
			return true
		}
		d.line, data = d.line[:0], data[at+1:]
	}
	return false
}

func (d *oneWay) extendLine(data []byte) {
	d.line = append(d.line, data[:min(len(data), longestLine-len(d.line))]...)
}

// hearFrames reports whether the binary frames so far are proof.
func (d *oneWay) hearFrames(data []byte) bool {
	isBulk := len(data) >= pieceSize // as for a disk, where frames amid the data are a file's
	isStart := true
	for i, c := range data {
		if isStart {
			d.starts |= 1 << d.filled
		}
		isStart = false
		d.window[d.filled] = c
		d.filled++
		if d.filled < frameSize {
			continue
		}
		left := len(data) - i - 1
		if points := framePoints(d.window[:], d.starts&1 != 0, left == 0); points > 0 {
			d.points += points
			if d.points >= provingPoints+perDoublingMissed*bits.Len64(d.missed/frameSize) {
				return true
			}
			d.filled, d.starts, isStart = 0, 0, true
			continue
		}
		d.starts >>= 1
		if isBulk && d.starts == 0 {
			d.miss(frameSize + left)
			d.filled = 0
			return false
		}
		d.miss(1)
		d.filled = copy(d.window[:], d.window[1:])
	}
	return false
}

func (d *oneWay) miss(n int) {
	d.missed += uint64(n)
	d.points = max(0, d.points-n)
}

// framePoints weighs nine bytes, which may begin and end where a transfer does.
func framePoints(b []byte, begins, ends bool) int {
	isSound, isWhole := serialframe.Is(b), begins && ends
	if !isSound && !isWhole || !slices.ContainsFunc(b, isBinaryByte) {
		return 0
	}
	likeness := serialframe.Likeness(b)
	switch {
	case likeness < 0, !isSound && likeness < serialframe.Likely:
		return 0
	case !isSound && (serialframe.IsModbus(b) || serialframe.IsModbus(b[:frameSize-1])):
		return 0
	case !isSound:
		return likeness + forWhole
	case isWhole:
		return likeness + forChecksum + forWhole
	case begins:
		return likeness + forChecksum
	}
	return (likeness + forChecksum) / 2 // never enough alone, as in a packet of another protocol
}

func isBinaryByte(c byte) bool { return c < '\t' || c > '\r' && c < ' ' }
