package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// stopSignals end a run in good order.
var stopSignals = map[os.Signal]signalled{
	os.Interrupt:    "Ctrl-C (SIGINT)",
	syscall.SIGTERM: "SIGTERM",
	syscall.SIGHUP:  "SIGHUP (a hang-up)",
	syscall.SIGQUIT: "SIGQUIT",
	syscall.SIGABRT: "SIGABRT",
}

// signalGrace is how long after one of those another cannot end the program at
// once. A closing terminal, systemd and timeout(1) each send two in a row.
const signalGrace = time.Second

// signalled is the cause of a context that a signal has ended. It names the signal.
type signalled string

func (s signalled) Error() string { return string(s) }

// untilSignal returns a context that a stop signal ends. One that came ignored, as from nohup, stays so.
func untilSignal() context.Context {
	signals := make(chan os.Signal, 1)
	for s := range stopSignals {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		cancel(stopSignals[<-signals])
		time.Sleep(signalGrace)
		signal.Stop(signals)
	}()
	return ctx
}

// tellOfSignal says if a signal has ended the reading, and notes what it kept that from covering.
func (r *reading) tellOfSignal() {
	by, isSignalled := errors.AsType[signalled](context.Cause(r.ctx))
	if !isSignalled || r.isCountReached() {
		return
	}
	ended := string(by) + " ended the capture"
	switch {
	case r.isOnlyFiles:
		r.cutShort = string(by) + " ended the reading before the end of the input"
	case r.duration > 0:
		r.cutShort = ended + " before its --duration of " + r.duration.String()
	case r.count > 0:
		r.cutShort = ended + " before it had the rows that --count asks for"
	}
	r.notice(cmp.Or(r.cutShort, ended) + ".")
}
