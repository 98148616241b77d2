package device

import "math"

// The banks of GIO and SIO.
const (
	DigitalBank = iota
	AnalogBank
	OutputBank
)

// SupplyInput is the analog input that gives a stepper module's supply, in tenths of a volt.
const SupplyInput = 8

const (
	inputCount, outputCount = 8, 8

	rightSwitchInput, leftSwitchInput = 0, 1
	enableInput                       = 10
)

func (m *Module) portCommand(r Request) Reply {
	isOutput := r.Motor == OutputBank && r.Type < outputCount
	switch {
	case isOutput && r.Opcode == SIO:
		m.outputs[r.Type] = bit(r.Value != 0)
		return echo(r, OK)
	case isOutput:
		return answer(m.outputs[r.Type])
	case r.Motor > OutputBank:
		return echo(r, InvalidValue)
	case r.Opcode == SIO:
		return echo(r, WrongType)
	}
	return m.input(r)
}

func (m *Module) input(r Request) Reply {
	digital := r.Motor == DigitalBank
	wiredToSwitches := digital && m.Model.switchesAreInputs
	modernStepper := !m.Model.brushless && !m.Model.classic
	switch {
	case wiredToSwitches && r.Type == rightSwitchInput:
		return answer(bit(m.Axes[0].closed(RightSwitchState) || m.Axes[0].chatters()))
	case wiredToSwitches && r.Type == leftSwitchInput:
		return answer(bit(m.Axes[0].closed(LeftSwitchState)))
	case r.Type < inputCount:
		return answer(0)
	case modernStepper && digital && r.Type == enableInput:
		return answer(bit(!m.Disabled))
	case modernStepper && r.Motor == AnalogBank && r.Type == SupplyInput:
		return answer(m.supplyInTenths())
	}
	return echo(r, WrongType)
}

func (m *Module) supplyInTenths() int { return int(math.Round(10 * m.Supply)) }
