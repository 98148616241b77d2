package device

import (
	"math"
	"slices"
)

// The simulated models. Where no manual gives a default, it is one with which
// the axis moves; only the TMCM-1617 must first have its commutation turned on.
var (
	TMCM3351 = newModel(Model{
		Name: "TMCM-3351", Motors: 3, family: sRampFamily,
		version: "3351V111", versionNumber: 3351<<16 | 1<<8 | 11,
		lacksSTAP: true,
	})
	TMCM1260 = newModel(Model{
		Name: "TMCM-1260", Motors: 1, family: sixPointFamily,
		version: "1260V110", versionNumber: 1260<<16 | 1<<8 | 10,
	})
	TMCM1140 = newModel(Model{
		Name: "TMCM-1140", Motors: 1, family: divisorFamily,
		version: "1140V146", versionNumber: 1140<<16 | 1<<8 | 46,
	}, encoder...)
	TMCM6110 = newModel(Model{
		Name: "TMCM-6110", Motors: 6, family: divisorFamily,
		version: "6110V114", versionNumber: 6110<<16 | 1<<8 | 14,
	})
	TMCM113 = newModel(Model{
		Name: "TMCM-113", Motors: 1, family: classicFamily,
		version: "113V3.38", versionNumber: 113<<16 | 3<<8 | 38,
		eepromMagic: 0xe4,
	})
	TMCC160 = newModel(Model{
		Name: "TMCC160", Motors: 1, family: bldcFamily,
		version: "C160V211", versionNumber: 160<<16 | 2<<8 | 11,
		eepromMagic: 0xd0, downloadsAtRest: true, switchesAreInputs: true,
	})
	TMCM1617 = newModel(Model{
		Name: "TMCM-1617", Motors: 1, family: servoFamily,
		version: "1617V108", versionNumber: 1617<<16 | 1<<8 | 8,
	})
)

// The ends of the usual ranges.
const (
	least, most = math.MinInt32, math.MaxInt32
	mostPPS     = 1<<24 - 1
	mostDivided = 2047
	mostRPM     = 200000
)

// Rows that several stepper families share.
var (
	everyStepper = []parameter{
		reading(3, ActualSpeed),
		setting(6, RunCurrent, 0, 255, 128),
		setting(7, StandbyCurrent, 0, 255, 8),
		reading(8, PositionReached),
		reading(9, homeSwitch),
		reading(10, RightSwitchState),
		reading(11, LeftSwitchState),
		setting(204, inert, 0, 65535, 0),
		reading(206, LoadValue),
		reading(208, DriverFlags),
		setting(214, inert, 0, 65535, 200),
	}
	modernStepper = slices.Concat(kept(162, 163, 164, 165, 166, 168, 169, 170, 171, 172, 173, 182, 184), []parameter{
		state(0, TargetPosition, least, most),
		state(1, ActualPosition, least, most),
		setting(127, relativeTo, fromTarget, fromEncoder, fromTarget),
		setting(140, Microsteps, 0, 8, 8),
		setting(167, chopperOffTime, 0, 15, 5),
		setting(174, inert, -64, 63, 0),
		reading(180, currentScale),
		setting(181, StallSpeed, 0, most, 0),
		setting(193, homingMode, 1, invertedHome+8, 1),
		reading(196, switchDistance),
		reading(197, LastReference),
		reading(207, StopReason),
	})
	stopsOnUnlessDisabled = []parameter{
		setting(12, rightStopOff, 0, 1, 0),
		setting(13, leftStopOff, 0, 1, 0),
	}
	dividedRamp = []parameter{
		state(2, TargetSpeed, -mostDivided, mostDivided),
		setting(4, MaxSpeed, 0, mostDivided, 1000),
		setting(5, Acceleration, 0, mostDivided, 500),
		setting(130, inert, 0, mostDivided, 1),
		state(138, rampMode, positionRamp, velocityRamp),
		setting(149, softStop, 0, 1, 0),
		setting(153, RampDivisor, 0, 13, 7),
		setting(154, PulseDivisor, 0, 13, 3),
	}
	pulseRamp = slices.Concat(kept(20), []parameter{
		state(2, TargetSpeed, -mostPPS, mostPPS),
		setting(4, MaxSpeed, 0, mostPPS, 51200),
		setting(5, Acceleration, 0, most, 51200),
		setting(17, Deceleration, 0, most, 51200),
		setting(194, SearchSpeed, 0, mostPPS, 25600),
		setting(195, SwitchSpeed, 0, mostPPS, 5120),
		setting(202, inert, 0, 65535, 200),
	})
	encoder = []parameter{
		state(209, EncoderPosition, least, most),
		setting(210, inert, least, most, 0),
		setting(212, MaxDeviation, 0, most, 0),
	}
)

var classicFamily = family{
	unit: dividedClock, positionBits: 24, classic: true,
	parameters: slices.Concat(everyStepper, stopsOnUnlessDisabled, dividedRamp, encoder, []parameter{
		state(0, TargetPosition, -1<<23, 1<<23-1),
		state(1, ActualPosition, -1<<23, 1<<23-1),
		setting(140, Microsteps, 0, 6, 6),
		setting(193, homingMode, 1, 3, 1),
		setting(194, SearchSpeed, 0, 8, 0),
		setting(195, SwitchSpeed, 0, 8, 2),
		setting(203, mixedDecay, -1, 2048, 2048),
		setting(205, StallLevel, 0, 7, 0),
	}),
}

var divisorFamily = family{
	unit: dividedClock, positionBits: 32,
	parameters: slices.Concat(everyStepper, modernStepper, stopsOnUnlessDisabled, dividedRamp, []parameter{
		setting(194, SearchSpeed, 0, mostDivided, 500),
		setting(195, SwitchSpeed, 0, mostDivided, 100),
		setting(200, inert, 0, 255, 0),
	}),
}

var sixPointFamily = family{
	unit: pulsesPerSecond, positionBits: 32,
	parameters: slices.Concat(everyStepper, modernStepper, stopsOnUnlessDisabled, pulseRamp, encoder, kept(14, 19, 21, 24, 25), []parameter{
		setting(15, LowAcceleration, 0, most, 0),
		setting(16, ChangeSpeed, 0, mostPPS, 0),
		setting(18, LowDeceleration, 0, most, 0),
		setting(26, softStop, 0, 1, 0),
	}),
}

var sRampFamily = family{
	unit: pulsesPerSecond, positionBits: 32,
	parameters: slices.Concat(everyStepper, modernStepper, pulseRamp, encoder, kept(14, 15, 22, 23, 24, 25, 29, 33, 35, 213), []parameter{
		setting(12, RightStopOn, 0, 3, 0),
		setting(13, LeftStopOn, 0, 3, 0),
		setting(16, LowAcceleration, 0, most, 0),
		setting(18, ChangeSpeed, 0, mostPPS, 0),
		setting(19, LowDeceleration, 0, most, 0),
		setting(21, stopDeceleration, 0, most, 0),
		setting(26, virtualLeft, least, most, 0),
		setting(27, virtualRight, least, most, 0),
		setting(28, virtualStops, 0, virtualLeftBit|virtualRightBit, 0),
		setting(34, softStop, 0, 1, 0),
		setting(129, closedLoop, 0, 3, 0),
		reading(133, closedLoopReady),
		setting(134, reachedDistance, 0, most, 0),
		setting(200, inert, 0, 255, 0),
	}),
}

var bldcFamily = family{
	unit: turnsPerMinute, positionBits: 32, brushless: true,
	parameters: slices.Concat(kept(9, 25, 26, 172, 173, 177, 230, 234, 235, 249, 251, 253, 254), []parameter{
		state(0, TargetPosition, least, most),
		state(1, ActualPosition, least, most),
		state(2, TargetSpeed, -mostRPM, mostRPM),
		reading(3, ActualSpeed),
		setting(4, MaxSpeed, 0, mostRPM, 4000),
		setting(6, RunCurrent, 0, 14000, 4000),
		setting(7, reachedSpeed, 0, mostRPM, 500),
		setting(10, reachedDistance, 0, 100000, 5),
		setting(11, Acceleration, 0, 100000, 2000),
		setting(146, rampEnabled, 0, 1, 1),
		reading(150, ActualCurrent),
		reading(151, SupplyVoltage),
		reading(156, StatusFlags),
		setting(159, inert, 0, 8, 7), // none of its commutation modes is "off"
		setting(250, stepsPerTurn, 0, 65535, 4096),
	}),
}

var servoFamily = family{
	unit: turnsPerMinute, positionBits: 32, brushless: true,
	parameters: []parameter{
		setting(11, RunCurrent, 0, 18000, 4000),
		setting(15, Commutation, 0, 4, 0),
		reading(31, ActualCurrent),
		state(40, TargetSpeed, -mostRPM, mostRPM),
		reading(42, ActualSpeed),
		setting(43, MaxSpeed, 0, mostRPM, 4000),
		setting(44, Acceleration, 0, 100000, 2000),
		setting(45, rampEnabled, 0, 1, 1),
		state(50, TargetPosition, least, most),
		state(52, ActualPosition, least, most),
		setting(53, reachedDistance, 0, 100000, 5),
		setting(54, reachedSpeed, 0, mostRPM, 500),
		reading(55, PositionReached),
		setting(56, stepsPerTurn, 0, most, 4096),
		reading(156, StatusFlags),
		setting(209, RightStopOn, 0, 3, 0),
		setting(210, LeftStopOn, 0, 3, 0),
		reading(211, RightSwitchState),
		reading(212, LeftSwitchState),
		reading(213, homeSwitch),
	},
}
