package machine_test

import (
	"fmt"
	"testing"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func requestStep(frame int64, outcome decode.Outcome) *machine.Step {
	return &machine.Step{Row: &dissect.Row{Frame: &decode.Frame{Kind: decode.Request, N: frame, Outcome: outcome}}}
}

func handedBack(q *machine.Queue[string]) (list string) {
	for note, fate := q.Next(); note != nil; note, fate = q.Next() {
		list += fmt.Sprint(*note, " ", [...]string{"carried out", "rejected", "presumed"}[fate], "; ")
	}
	return list
}

func TestAQueueKeepsTheOrderOfRequests(t *testing.T) {
	var q machine.Queue[string]
	*q.Add(requestStep(1, decode.Unanswered)) = "a"
	*q.Add(requestStep(2, decode.Excused)) = "b"
	*q.Add(requestStep(3, decode.Unanswered)) = "c"
	Equal(t, "while the first is awaited", handedBack(&q), "")

	refusal := &decode.Frame{Kind: decode.Reply, Answers: 1, HasStatus: true, Status: decode.EEPROMLocked}
	q.Settle(&machine.Step{Row: &dissect.Row{Frame: refusal, Answer: refusal}})
	Equal(t, "after the refusal", handedBack(&q), "a rejected; b carried out; ")
	q.Close()
	Equal(t, "at the end", handedBack(&q), "c presumed; ")
}

func TestAQueueDoesNotWaitForever(t *testing.T) {
	const requests, mostHeld = 20_000, 4096
	var q machine.Queue[string]
	held := 0
	for frame := range int64(requests) {
		q.Add(requestStep(frame+1, decode.Unanswered))
		held++
		if note, _ := q.Next(); note != nil {
			held--
		}
	}
	Equal(t, "bounded", held <= mostHeld, true)
}
