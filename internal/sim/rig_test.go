package sim

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// outline gives each frame's kind, and for a reply the request that it answers.
func outline(frames []Frame) string {
	var words []string
	for _, f := range frames {
		word := f.Kind
		if f.Answers != 0 {
			word += fmt.Sprint(":", f.Answers)
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestRigFramesAreThoseOfTheManual(t *testing.T) {
	for medium, want := range map[Medium]string{
		Serial: "01 04 00 00 00 01 5F 90 F5 02 01 64 04 00 01 5F 90 5B",
		CAN:    "04 00 00 00 01 5F 90 01 64 04 00 01 5F 90",
	} {
		rig := NewRig(medium)
		rig.Add(1, device.TMCM3351)
		rig.Do(1, device.MVP, device.Abs, 0, 90000)
		frames := rig.Frames()
		equal(t, "bytes", fmt.Sprintf("% X", Bytes(frames)), want)
		equal(t, "IDs", [2]uint32{frames[0].CAN.ID, frames[1].CAN.ID}, [2]uint32{1, 2})
	}
}

func TestMishaps(t *testing.T) {
	for mishap, want := range map[Mishap]struct {
		target int
		frames string
	}{
		LoseRequest: {100, "request request reply:2"},
		LoseReply:   {200, "request request reply:2"},
		LateReply:   {200, "request request reply:1 reply:2"},
	} {
		rig := NewRig(Serial)
		axis := rig.Add(1, device.TMCM3351).Axes[0]
		equal(t, "timed out", rig.Do(1, device.MVP, device.Rel, 0, 100, mishap).Silent(), true)
		equal(t, "frame number", rig.Do(1, device.MVP, device.Rel, 0, 100).N, 2)
		equal(t, "target", axis.Target(), want.target)
		equal(t, "frames", outline(rig.Frames()), want.frames)
	}
}

func TestTheMachineGoesOnInAGap(t *testing.T) {
	rig := NewRig(CAN)
	rig.Add(1, device.TMCM1260)
	rig.Gap(func() {
		rig.Do(1, device.MVP, device.Abs, 0, 5000)
		rig.Sleep(time.Minute)
	})
	equal(t, "position", rig.Get(1, device.ActualPosition, 0).Value, 5000)
	equal(t, "frames", outline(rig.Frames()), "gap request reply:2")
}

func TestAnEventComesWhenTheAxisArrives(t *testing.T) {
	rig := NewRig(Serial)
	rig.Add(1, device.TMCM3351)
	rig.Do(1, device.RequestEvent, device.NextMove, 0, 0b100)
	move := rig.Do(1, device.MVP, device.Abs, 2, 51200)
	rig.Sleep(time.Minute)
	frames := rig.Frames()
	event := frames[len(frames)-1]
	equal(t, "event", fmt.Sprintf("% X", event.Bytes), "02 01 80 8A 00 00 00 04 11")
	equal(t, "delay", time.Duration(event.Nanos-frames[move.N-1].Nanos).Round(10*time.Millisecond), 2*time.Second)
}

func TestASecondaryAddressMovesSeveralModulesInSilence(t *testing.T) {
	rig := NewRig(Serial)
	first, second := rig.Add(1, device.TMCM1260), rig.Add(3, device.TMCM1260)
	rig.Do(1, device.SGP, device.SerialSecondary, 0, 200)
	rig.Do(3, device.SGP, device.SerialSecondary, 0, 200)
	equal(t, "silent", rig.Do(200, device.MVP, device.Abs, 0, 70).Silent(), true)
	equal(t, "targets", [2]int{first.Axes[0].Target(), second.Axes[0].Target()}, [2]int{70, 70})
}

func TestAwaiting(t *testing.T) {
	rig := NewRig(Serial)
	stepper, brushless := rig.Add(1, device.TMCM1140).Axes[0], rig.Add(3, device.TMCC160).Axes[0]
	stepper.LeftSwitch = -4000
	rig.Do(1, device.RFS, device.Start, 0, 0)
	equal(t, "homed", rig.AwaitHoming(1, 0), true)
	equal(t, "shaft", stepper.Shaft(), -4000)

	rig.Set(1, device.MaxSpeed, 0, 100)
	rig.Download(1, request(device.MVP, device.Abs, 0, 3000), request(device.STOP, 0, 0, 0))
	rig.Do(1, device.RunProgram, device.FromAddress, 0, 0)
	equal(t, "stands", rig.AwaitStandstill(1, 0), true)
	equal(t, "arrived", rig.AwaitArrival(1, 0), true)
	equal(t, "position", stepper.Position(), 3000)

	equal(t, "version", rig.Identify(3).Version, "C160V211")
	brushless.Jammed = true
	rig.Do(3, device.MVP, device.Abs, 0, 9000)
	equal(t, "arrived while jammed", rig.AwaitArrival(3, 0), false)
	brushless.Jammed = false
	equal(t, "arrived once free", rig.AwaitArrival(3, 0), true)
}
