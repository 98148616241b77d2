//go:build !linux

package socketcan

import (
	"context"
	"fmt"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Open fails: only Linux has SocketCAN.
func Open(_ context.Context, options Options) (capture.Source, error) {
	return nil, fmt.Errorf("%s: live CAN needs Linux\n"+
		"Record with the adapter's own software as .trc or .asc, and use `tmclsniff decode`", options.Interface)
}

// List returns nothing: only Linux has SocketCAN.
func List() ([]Interface, error) { return nil, nil }
