package device

import "time"

const (
	programSize = 2048
	// instructionTime is also how often a WAIT looks at its condition.
	instructionTime = time.Millisecond
	waitTick        = 10 * time.Millisecond
)

// The modes that ProgramStatus reports, and its types.
const (
	programIdle, programRuns, programLoads = 0, 1, 4

	withPointer, withCounter = 0, 1
)

// program is the stored program. It has no accumulator, so it passes over
// calculations, comparisons and conditional jumps.
type program struct {
	memory      map[int]Request
	pointer     int // where the next download goes
	counter     int
	downloading bool
	running     bool
	waiting     bool
	waitBegan   time.Duration
	due         time.Duration // when the next instruction runs
}

func (p *program) reset() { *p = program{memory: p.memory} }

func (p *program) store(r Request) Reply {
	if p.pointer >= programSize {
		return echo(r, InvalidValue)
	}
	p.memory[p.pointer] = r
	p.pointer++
	return echo(r, Stored)
}

// fetch returns an instruction. Empty memory stops a program.
func (p *program) fetch(address int) Request {
	if instruction, ok := p.memory[address]; ok {
		return instruction
	}
	return Request{Opcode: STOP}
}

func (p *program) nextStep() time.Duration {
	if !p.running {
		return never
	}
	return p.due
}

func (p *program) status(r Request) Reply {
	mode := programIdle
	switch {
	case p.downloading:
		mode = programLoads
	case p.running:
		mode = programRuns
	}
	head := mode<<24 | bit(p.running && p.waiting)<<16
	switch r.Type {
	case withPointer:
		return answer(head | p.pointer)
	case withCounter:
		return answer(head | p.counter)
	}
	return echo(r, WrongType)
}

func (m *Module) programCommand(r Request) Reply {
	p := &m.program
	jumps := r.Opcode == RunProgram && r.Type == FromAddress
	takesAddress := jumps || r.Opcode == EnterDownload || r.Opcode == ReadProgram
	if takesAddress && (r.Value < 0 || r.Value >= programSize) {
		return echo(r, InvalidValue)
	}
	switch r.Opcode {
	case StopProgram:
		p.running = false
	case RunProgram:
		if jumps {
			p.counter, p.waiting = r.Value, false
		}
		p.running, p.due = true, m.now
	case ResetProgram:
		p.reset()
	case EnterDownload:
		if m.Model.downloadsAtRest && m.Axes[0].speed != 0 {
			return echo(r, NotAvailable)
		}
		p.reset()
		p.downloading, p.pointer = true, r.Value
	case ExitDownload:
		p.downloading = false
	case ReadProgram:
		instruction := p.fetch(r.Value)
		return Reply{Status: OK, Instruction: &instruction}
	case ProgramStatus:
		return p.status(r)
	default:
		return echo(r, InvalidCommand)
	}
	return echo(r, OK)
}

// runProgram runs the next instruction, if it is due.
func (m *Module) runProgram() {
	p := &m.program
	if m.now < p.nextStep() {
		return
	}
	p.due = m.now + instructionTime
	switch instruction := p.fetch(p.counter); instruction.Opcode {
	case STOP:
		p.running = false
	case JA:
		p.counter = instruction.Value
	case WAIT:
		if !p.waiting {
			p.waitBegan = m.now
		}
		p.waiting = !m.waitIsOver(instruction)
		if !p.waiting {
			p.counter++
		}
	default:
		m.execute(instruction)
		p.counter++
	}
}

func (m *Module) waitIsOver(wait Request) bool {
	timeIsUp := m.now-m.program.waitBegan >= time.Duration(wait.Value)*waitTick
	if wait.Type == WaitTicks {
		return timeIsUp
	}
	timedOut := timeIsUp && wait.Value != 0
	if timedOut || wait.Motor >= len(m.Axes) {
		return true
	}
	a := m.Axes[wait.Motor]
	switch wait.Type {
	case WaitPosition:
		return a.reached()
	case WaitHomeSwitch:
		return a.closed(homeSwitch)
	case WaitLimitSwitch:
		return a.closed(LeftSwitchState) || a.closed(RightSwitchState)
	case WaitHoming:
		return !a.Homing()
	}
	return true
}
