// Package fields declares the columns of a listing, once, for CSV, JSON Lines
// and filters. [All] is the table for rows of traffic.
package fields

import "encoding/hex"

// Type says which of a field's getters is set, and how its value is written.
type Type uint8

// The types of field.
const (
	Int     Type = iota // Number
	Bool                // Number: 0 or 1
	Seconds             // Number: nanoseconds
	Time                // Number: nanoseconds since 1970
	Name                // String
	Phrase              // Bytes
	Hex                 // Bytes
	Codes               // List: words that need no quoting
	Real                // Real
)

// Field is one column of a table whose rows have the type R. It is absent from
// a row if Number or Real says so, or if its text or list is empty.
type Field[R any] struct {
	Name string
	Type Type
	// Words is all that the field can hold, so that a filter can refuse a
	// misspelt word. It is nil if any text is possible.
	Words []string
	// Lacks says what the input lacks to answer a question about the field in a
	// row. It is nil if the field is known wherever it applies.
	Lacks func(R, Question) Lack

	Number func(R) (int64, bool)
	Real   func(R) (float64, bool)
	String func(R) string
	Bytes  func(R) []byte
	List   func(R) []string
}

// Names returns the names of a table's columns.
func Names[R any](table []Field[R]) []string {
	names := make([]string, len(table))
	for i := range table {
		names[i] = table[i].Name
	}
	return names
}

// Text returns a field of type Time, Name, Phrase or Hex as a string.
func (f *Field[R]) Text(r R) string {
	switch f.Type {
	case Time:
		nanos, present := f.Number(r)
		if !present {
			return ""
		}
		return string(new(Clock).Append(nil, nanos))
	case Phrase:
		return string(f.Bytes(r))
	case Hex:
		return hex.EncodeToString(f.Bytes(r))
	}
	return f.String(r)
}
