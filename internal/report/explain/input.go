// Package explain lays frames and the catalog out for people.
package explain

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/hexbytes"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Options says how to read a frame.
type Options struct {
	Catalog *dissect.Catalog
	Model   *dissect.Model // nil if unknown
	Address int            // for input that has none
}

// Text explains a mnemonic, or a frame in any spelling that the file readers know.
func Text(input string, options Options) (string, error) {
	if options.Address < 0 || options.Address > tmcl.MaxCANID {
		return "", errors.New("--address is 0 to 255, or a CAN ID")
	}
	data, isHex := hexbytes.Parse(input)
	c := capture.Chunk{Bus: new(capture.Bus), Data: data}
	if isHex {
		return ofFrame(c, options)
	}
	in, err := decode.ParseInstruction(input)
	if err == nil {
		return ofInstruction(in, options), nil
	}
	// A CAN frame such as 001#06... is a line of a log once it has an interface.
	if readChunk(input, &c) || readChunk("can0 "+input, &c) {
		return ofFrame(c, options)
	}
	if isMeantAsHex(input) {
		return "", fmt.Errorf("%q is not hex\nWrite two digits for each byte, as in 01 06 01 00 00 00 00 00 08", input)
	}
	return "", fmt.Errorf("%w\nOr give the frame as hex", err)
}

// isMeantAsHex goes by a digit in the first word, unless that is a user function.
func isMeantAsHex(input string) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(input), " ")
	isUserFunction := strings.HasPrefix(strings.ToUpper(first), "UF")
	return strings.ContainsAny(first, "0123456789") && !isUserFunction
}

// readChunk reads one line of any log.
func readChunk(line string, c *capture.Chunk) bool {
	line += "\n"
	source, err := file.Open(strings.NewReader(line), file.Options{})
	if err != nil || source.Next(c) != nil {
		return false
	}
	if string(c.Data) == line { // no reader knew it, so it was taken as raw bytes
		return false
	}
	c.Data = bytes.Clone(c.Data)
	return source.Next(new(capture.Chunk)) == io.EOF
}

// ofFrame tells by their number what kind of frame some bytes are.
func ofFrame(c capture.Chunk, options Options) (string, error) {
	n := len(c.Data)
	isLine := bytes.ContainsRune(c.Data, '\r') && text.IsText(c.Data)
	isSerial := !c.Bus.CAN && (n == decode.FrameSize || isLine)
	fitsCAN := n == tmcl.PayloadSize || n == tmcl.PayloadSize+1
	if !isSerial && !fitsCAN {
		return "", fmt.Errorf("that is %s, and a frame has 9, or 7 or 8 on CAN\n"+
			"For several frames, use `tmclsniff decode -`", text.Count(n, "byte"))
	}
	if isSerial || c.Bus.CAN {
		return ofChunk(c, options), nil
	}
	c.Bus = &capture.Bus{CAN: true}
	c.CAN.ID = uint32(options.Address)
	remark := fmt.Sprintf("%d bytes are read as a CAN frame's data.", n)
	if n == tmcl.AtChecksum {
		remark += fmt.Sprintf(" As a serial frame they lack the checksum, which would be %02X.", decode.Checksum(c.Data))
	}
	return ofChunk(c, options) + paragraph(remark), nil
}

func paragraph(s string) string { return "\n" + text.Wrap("", s) }

func ofInstruction(in decode.Instruction, options Options) string {
	frame := in.Serial(uint8(options.Address))
	canData := frame[1:tmcl.AtChecksum]
	onCAN := fmt.Sprintf("\nOn CAN: %03X#%X\n", options.Address, canData)
	c := capture.Chunk{Bus: new(capture.Bus), Direction: capture.TX, Data: frame[:]}
	if options.Address > math.MaxUint8 { // no serial address is so high
		c.Bus.CAN = true
		c.CAN.ID = uint32(options.Address)
		c.Data = canData
		return ofChunk(c, options) + onCAN
	}
	return fmt.Sprintf("% X\n\n", frame) + ofChunk(c, options) + onCAN
}

// ofChunk mends a wrong checksum first, so that the fields can still be read.
func ofChunk(c capture.Chunk, options Options) string {
	given := c.Data
	r := rowOf(c, options)
	hasSerialSize := !c.Bus.CAN && len(given) == decode.FrameSize
	isReadWhole := r.Intact() && len(r.Raw) == len(given)
	if hasSerialSize && !isReadWhole {
		r = rowOf(mended(c), options)
	}
	if !r.Intact() {
		return "This is no TMCL frame: " + string(r.Meaning) + "\n"
	}
	out := heading(r) + layOut(r, given)
	if r.Guessed {
		out += paragraph("The name with ? is a guess, since numbers mean different things on different modules. " +
			"Add --module MODEL.")
	}
	return out
}

// mended returns a serial frame with the right checksum and no direction.
func mended(c capture.Chunk) capture.Chunk {
	frame := [decode.FrameSize]byte(c.Data)
	frame[tmcl.AtChecksum] = decode.Checksum(frame[:tmcl.AtChecksum])
	c.Data = frame[:]
	c.Direction = 0
	if frame == [decode.FrameSize]byte{} {
		c.Direction = capture.TX // or else a probe would be taken for a stuck line
	}
	return c
}

// rowOf takes a CAN frame on the factory's reply ID as a reply if it can be one.
func rowOf(c capture.Chunk, options Options) *dissect.Row {
	r := new(dissect.Row)
	read := func(requests, replies []uint32) {
		ids := func(*capture.Bus) ([]uint32, []uint32) { return requests, replies }
		decoder := decode.NewDecoder(decode.Options{CANIDs: ids})
		decoder.Push(&c)
		decoder.Finish()
		model := func(*capture.Bus, int) *dissect.Model { return options.Model }
		dissect.NewDissector(options.Catalog, dissect.Options{Given: model}).Exchange(decoder.Next(), r)
	}
	id := []uint32{c.CAN.ID}
	read(nil, id)
	isDoubtfulRefusal := r.Refused() && c.CAN.ID != tmcl.FactoryHost
	if r.Kind == decode.Foreign || isDoubtfulRefusal {
		read(id, nil)
	}
	return r
}
