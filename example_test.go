package tmclsniff_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
)

func Example() {
	options := tmclsniff.Options{Modules: []string{"TMCM-3351"}}
	capture, err := tmclsniff.Open(context.Background(), options, "testdata/faults/serial-negative-position.txt")
	if err != nil {
		log.Fatal(err)
	}
	defer capture.Close()
	for row, err := range capture.Rows() {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%d %s: %s\n", row.Address, row.Text, row.Meaning)
	}
	// Output:
	// 1 MVP ABS, 0, -640: move to -640 usteps
	// 1 GAP 1, 0: actual position = -212 usteps
	// 1 GAP 1, 0: actual position = -640 usteps
}

// The README shows the body of this function.
func Example_verdict() {
	options := tmclsniff.Options{
		OnMove:    func(m tmclsniff.Move) { fmt.Println("axis", m.Axis, m.Outcome) },
		OnFinding: func(f tmclsniff.Finding) { fmt.Println(f.Severity, f.Code) },
	}
	capture, err := tmclsniff.Open(context.Background(), options, "testdata/faults/serial-negative-position.txt")
	if err != nil {
		log.Fatal(err)
	}
	defer capture.Close()
	for row, err := range capture.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row)
	}
	fmt.Println(capture.Verdict())
	// Output:
	// #1 address 1: MVP ABS, 0, -640: move to -640 (ok)
	// #3 address 1: GAP 1, 0: actual position? = -212 (ok)
	// #5 address 1: GAP 1, 0: actual position? = -640 (ok)
	// axis 0 arrived
	// healthy
}

func ExampleOpenReader() {
	text := strings.NewReader(`
		01 05 06 00 00 00 01 2C 39
		02 01 04 05 00 00 00 00 0C`)
	options := tmclsniff.Options{Modules: []string{"TMCM-3351"}}
	capture, err := tmclsniff.OpenReader(context.Background(), options, text)
	if err != nil {
		log.Fatal(err)
	}
	defer capture.Close()
	var refused []*dissect.Row
	for row, err := range capture.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		if row.Refused() {
			refused = append(refused, row.Clone())
		}
	}
	fmt.Println(refused[0])
	for _, f := range capture.Findings() {
		fmt.Println(f.Severity, f.Code, "at address", *f.Address)
	}
	fmt.Println(capture.Verdict())
	// Output:
	// #1 address 1: SAP 6, 0, 300: max current = 300 (0 to 255) (invalid value) [out-of-range]
	// warning out-of-range at address 1
	// faulty
}

func ExampleCapture_Moves() {
	options := tmclsniff.Options{Modules: []string{"TMCM-3351"}}
	capture, err := tmclsniff.Open(context.Background(), options, "testdata/faults/serial-negative-position.txt")
	if err != nil {
		log.Fatal(err)
	}
	defer capture.Close()
	for move, err := range capture.Moves() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(move.Kind, "move to", *move.Target, move.Unit+":", move.Outcome)
	}
	// Output:
	// absolute move to -640 usteps: arrived
}
