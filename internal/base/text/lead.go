package text

// Lead marks the opening words of a phrase, such as "in the program: ". A public
// row embeds it, so that our reports can leave those out with no public name for that.
type Lead struct{ length uint8 }

// LeadOf returns the mark for words that have just been put at the start of a phrase.
func LeadOf(words []byte) Lead { return Lead{uint8(len(words))} }

func (l *Lead) leadLength() int { return int(l.length) }

// AfterLead returns a row's phrase from where its opening words end.
func AfterLead(row interface{ leadLength() int }, phrase []byte) []byte {
	return phrase[row.leadLength():]
}
