package device

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		model   *Model
		request Request
		status  int
	}{
		{TMCM3351, Request{STAP, 6, 0, 0}, 2},
		{TMCM3351, Request{99, 0, 0, 0}, 2},
		{TMCC160, Request{RFS, Start, 0, 0}, 2},
		{TMCM3351, Request{SAP, 99, 0, 1}, 3},
		{TMCM3351, Request{SAP, 3, 0, 1}, 3},
		{TMCM3351, Request{MVP, 3, 0, 1}, 3},
		{TMCM6110, Request{GAP, 209, 0, 0}, 3},
		{TMCM1140, Request{STGP, 56, 2, 0}, 3},
		{TMCM3351, Request{SAP, 6, 0, 256}, 4},
		{TMCM3351, Request{MVP, Abs, 3, 0}, 4},
		{TMCM3351, Request{MVP, Coord, 0, 21}, 4},
		{TMCM1140, Request{ROR, 0, 0, 2048}, 4},
		{TMCM113, Request{MVP, Abs, 0, 1 << 23}, 4},
	} {
		equal(t, c.model.Name, New(c.model, 1).Do(0, c.request), Reply{Host: 2, Address: 1, Status: c.status, Value: c.request.Value})
	}
}

func TestOnlyStoredSettingsOutliveARestart(t *testing.T) {
	b := newBench(t, TMCM1140)
	b.set(6, 200, 4, 77)
	b.do(STAP, 6, 0, 0)
	b.set(6, 10)
	equal(t, "RAM and EEPROM", [2]int{b.Setting(6), b.StoredSetting(6)}, [2]int{10, 200})
	b.do(RSAP, 6, 0, 0)
	b.expect(6, 200)
	b.do(SGP, 75, 0, 15)
	b.do(SGP, 1, 2, 11)
	b.do(SGP, 2, 2, 22)
	b.do(STGP, 2, 2, 0)
	b.move(5000)

	b.do(SoftwareReset, 0, 0, 1)
	equal(t, "restarts without the key", b.Restarts(), 0)
	b.do(SoftwareReset, 0, 0, 1234)
	equal(t, "silent while it starts", b.Configure(GAP, 1, 0, 0).Silent(), true)
	b.wait(2)
	b.expect(6, 200, 4, 1000, 1, 0)
	equal(t, "shaft", b.Shaft(), 5000)
	equal(t, "globals", [4]int{b.do(GGP, 132, 0, 0), b.do(GGP, 75, 0, 0), b.do(GGP, 1, 2, 0), b.do(GGP, 2, 2, 0)}, [4]int{2000, 15, 0, 22})
}

func TestTheEEPROMLock(t *testing.T) {
	b := newBench(t, TMCM113)
	b.do(SGP, 73, 0, 1234)
	equal(t, "locked", b.Configure(STAP, 6, 0, 0).Status, 5)
	b.do(SGP, 73, 0, 4321)
	b.do(STAP, 6, 0, 0)
}

func TestAddressesAndAFactoryReset(t *testing.T) {
	b := newBench(t, TMCM1260)
	equal(t, "the reply's address", b.Configure(SGP, 66, 0, 9).Address, 1)
	b.do(SGP, 87, 0, 200)
	b.Restart()
	b.wait(1)
	equal(t, "hears", [3]bool{b.Hears(1), b.Hears(9), b.Hears(200)}, [3]bool{false, true, true})
	b.CAN = true
	equal(t, "CAN address", b.Address(), 1)
	b.CAN = false

	equal(t, "silent", b.Configure(FactoryReset, 0, 0, 1234).Silent(), true)
	b.wait(4)
	equal(t, "still silent", b.Configure(GAP, 1, 0, 0).Silent(), true)
	equal(t, "hears", [3]bool{b.Hears(1), b.Hears(9), b.Hears(200)}, [3]bool{true, false, false})
}

func TestTheSupply(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.Supply = 7.5
	b.move(5000)
	b.expect(1, 0)
	equal(t, "supply", b.do(GIO, 8, 1, 0), 75)
	b.Supply = 24
	b.wait(5)
	b.expect(1, 5000)

	b.Supply = 3
	equal(t, "silent", b.Configure(GAP, 1, 0, 0).Silent(), true)
	b.Supply = 24
	b.wait(1)
	b.expect(1, 0)
	equal(t, "restarts", b.Restarts(), 1)

	brushless := newBench(t, TMCC160)
	brushless.Supply = 6
	brushless.expect(151, 60, 156, 0x8212)
}

func TestTheHeartbeatStopsTheMotors(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.do(SGP, 68, 0, 2000)
	b.do(ROR, 0, 0, 51200)
	b.wait(60)
	b.expect(3, 0, 1, 102400)
}

func TestSuppressedReplies(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.Configure(SGP, 255, 0, 1)
	equal(t, "silent", b.Configure(MVP, Abs, 0, 100).Silent(), true)
	b.expect(0, 100)
}

func TestAClosedLoopTakesTimeToBeReady(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.set(129, 1)
	b.expect(133, 0)
	b.wait(2)
	b.expect(133, 1)
}

func TestAStoredProgram(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.do(EnterDownload, 0, 0, 0)
	for _, r := range []Request{{MVP, Rel, 0, 51200}, {WAIT, WaitPosition, 0, 0}, {WAIT, WaitTicks, 0, 100}, {JA, 0, 0, 0}} {
		equal(t, "status", b.Do(0, r).Status, 101)
	}
	b.do(ExitDownload, 0, 0, 0)
	b.wait(10)
	b.expect(0, 0)
	equal(t, "read back", *b.Configure(ReadProgram, 0, 0, 2).Instruction, Request{WAIT, WaitTicks, 0, 100})

	b.do(RunProgram, FromAddress, 0, 0)
	b.wait(8.5) // a round is 2 s of motion and 1 s of waiting
	b.expect(1, 3*51200)
	equal(t, "running, waiting, at 2", b.do(ProgramStatus, 1, 0, 0), 0x01010002)
	b.do(StopProgram, 0, 0, 0)
	b.wait(10)
	b.expect(1, 3*51200)

	b.do(SGP, 77, 0, 1)
	b.Restart()
	b.wait(2.5)
	b.expect(1, 51200)
}

func TestATMCC160RefusesADownloadInMotion(t *testing.T) {
	b := newBench(t, TMCC160)
	b.do(ROR, 0, 0, 500)
	b.wait(1)
	equal(t, "status", b.Configure(EnterDownload, 0, 0, 0).Status, 6)
}

func TestTheBootloader(t *testing.T) {
	b := newBench(t, TMCM1140)
	equal(t, "version", b.do(GetVersion, AsNumber, 0, 0), 0x0474012e)
	equal(t, "silent", b.Do(0, BootRequest).Silent(), true)
	equal(t, "version", b.Configure(GetVersion, AsText, 0, 0).Version, "1140B146")
	equal(t, "a move", b.Configure(MVP, Abs, 0, 1).Status, 2)
	b.Configure(BootStart, 0, 0, 0)
	b.wait(1)
	equal(t, "version", b.Configure(GetVersion, AsText, 0, 0).Version, "1140V146")
}

func TestAnyRequestLeavesTheAxesSound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, model := range []*Model{TMCM3351, TMCM1260, TMCM1140, TMCM6110, TMCM113, TMCC160, TMCM1617} {
		m := New(model, 1)
		a := m.Axes[0]
		a.LeftSwitch, a.HomeSwitch, a.HardStopRight = -5000, 100, 90000
		for i := range 200000 {
			r := Request{random.IntN(34), random.IntN(256) >> random.IntN(9), random.IntN(256) >> random.IntN(40), int(random.Int32()>>random.IntN(32)) * (1 - 2*random.IntN(2))}
			if i%50 == 0 {
				r.Opcode = random.IntN(256)
			}
			if i%5000 == 0 {
				m.Restart()
			}
			m.Do(time.Duration(i)*20*time.Millisecond, r)
			if sound := a.shaft <= 90001 && model.wrap(a.position) == a.position; !sound {
				t.Fatalf("%s after %v: shaft %v, counter %v", model.Name, r, a.shaft, a.position)
			}
		}
	}
}
