package tmclsniff_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tmclsniff/tmclsniff"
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
