package testkit

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Row is a row's cells by field name.
type Row map[string]string

// Cells joins some cells with "|".
func (r Row) Cells(names ...string) string {
	cells := make([]string, len(names))
	for i, name := range names {
		cells[i] = r[name]
	}
	return strings.Join(cells, "|")
}

// Table reads separated values under a header.
func Table(t testing.TB, data []byte, comma rune) []Row {
	t.Helper()
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma = comma
	r.LazyQuotes = comma == '\t' // a quote means nothing in TSV
	records, err := r.ReadAll()
	Check(t, err)
	var rows []Row
	for _, record := range records[min(1, len(records)):] {
		row := Row{}
		for i, cell := range record {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Result is all that reading some inputs gave.
type Result struct {
	CSV       []byte
	Recording []byte
	Findings  []tmclsniff.Finding
	Notices   []string
	Err       error
}

// Rows parses the CSV.
func (r Result) Rows(t testing.TB) []Row {
	t.Helper()
	return Table(t, r.CSV, ',')
}

// Decode reads inputs through the whole pipeline, and records them too.
func Decode(t testing.TB, options tmclsniff.Options, inputs ...string) (r Result) {
	t.Helper()
	var rows, recording bytes.Buffer
	w, err := pcap.NewWriter(&recording, pcap.Part{})
	Check(t, err)
	packer := export.Packer{ReplyTimeout: options.ReplyTimeout}
	out := export.NewCSV(&rows)
	options.Record = func(row *dissect.Row) error { return w.Write(packer.Pack(row)) }
	options.Notice = func(s string) { r.Notices = append(r.Notices, s) }
	c, err := tmclsniff.Open(context.Background(), options, inputs...)
	if err != nil {
		return Result{Err: err}
	}
	for row, err := range c.Rows() {
		r.Err = err
		if err == nil {
			Check(t, out.Write(row))
		}
	}
	Check(t, errors.Join(out.Flush(), w.Close(), c.Close()))
	r.CSV = rows.Bytes()
	r.Recording = recording.Bytes()
	r.Findings = c.Findings()
	return r
}
