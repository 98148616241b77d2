package export

import (
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// cellsOf puts a row into words for people.
func cellsOf(r *dissect.Row) tableRow {
	row := tableRow{
		timeColumn:    strconv.FormatInt(r.N, 10),
		busColumn:     text.Safe(r.Bus.Name),
		moduleColumn:  r.Module,
		commandColumn: commandOf(r),
		meaningColumn: string(r.Meaning),
		replyColumn:   replyOf(r),
	}
	if r.Labels != nil && r.Labels.Name != "" {
		row[moduleColumn] = r.Labels.Name
	}
	if r.Time.Known() {
		const microPlaces = 6
		row[timeColumn] = string(text.AppendFixed(nil, r.Elapsed.Microseconds(), microPlaces))
	}
	if r.Intact() && r.Address != decode.None {
		row[addressColumn] = strconv.Itoa(r.Address)
	}
	if r.Kind != decode.Request && r.Kind != decode.Echo {
		row[commandColumn] = strings.TrimSpace("(" + r.Kind.String() + ") " + row[commandColumn])
	}
	if r.Answer != nil && r.Answer.Latency > 0 {
		row[latencyColumn] = text.Span(r.Answer.Latency)
	}
	for _, code := range r.Findings {
		if known := findings.Lookup(code); known == nil || !known.Evident {
			row[meaningColumn] += " [" + code + "]"
		}
	}
	return row
}

func commandOf(r *dissect.Row) string {
	namesCommand := r.Intact() && r.HasOpcode && r.Kind != decode.Event
	if len(r.Text) == 0 && namesCommand {
		return r.Opcode.Mnemonic()
	}
	return string(r.Text)
}

func replyOf(r *dissect.Row) string {
	switch {
	case r.Kind == decode.Event:
		return "reached"
	case r.Answer != nil && r.Answer.HasStatus:
		return r.Answer.Status.String()
	case r.Answer != nil:
		return "answered"
	case r.Kind != decode.Request:
		return ""
	}
	return r.Outcome.String()
}

// The terminal's escapes.
const (
	plain  = "\x1b[0m"
	bold   = "\x1b[1m"
	dim    = "\x1b[2m"
	red    = "\x1b[31m"
	yellow = "\x1b[33m"
)

func colourOf(r *dissect.Row) string {
	isRefused := r.Answer != nil && r.Answer.Refused()
	switch {
	case r.Kind == decode.Foreign, r.Kind == decode.Echo, r.Edge:
		return dim
	case r.Kind == decode.Damaged, r.Kind == decode.Gap, r.Outcome == decode.Unanswered, isRefused:
		return red
	case len(r.Findings) > 0:
		return yellow
	}
	return ""
}
