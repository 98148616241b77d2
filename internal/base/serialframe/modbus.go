package serialframe

// The shape of a Modbus RTU frame, which begins with an address and a small command too.
const (
	ModbusMaxSize = 256

	modbusMinSize      = 4 // an address, a function and the CRC
	modbusLastAddress  = 247
	modbusLastFunction = 43
	modbusException    = 0x80 // added to the function in a reply
	modbusCRCStart     = 0xffff
	modbusPolynomial   = 0xa001
)

func modbusCRC(crc uint16, c byte) uint16 {
	crc ^= uint16(c)
	for range 8 {
		lowBit := crc & 1
		crc = crc>>1 ^ modbusPolynomial*lowBit
	}
	return crc
}

// IsModbus reports whether b ends in the CRC of a Modbus RTU frame.
func IsModbus(b []byte) bool {
	crc := uint16(modbusCRCStart)
	for _, c := range b {
		crc = modbusCRC(crc, c)
	}
	return crc == 0
}

// ModbusLength returns the length of the Modbus RTU frame that b begins with, or 0.
func ModbusLength(b []byte) int {
	if len(b) < modbusMinSize {
		return 0
	}
	address := b[0]
	function := b[1] &^ modbusException
	if address > modbusLastAddress || function == 0 || function > modbusLastFunction {
		return 0
	}
	crc := uint16(modbusCRCStart)
	for i, c := range b {
		crc = modbusCRC(crc, c)
		length := i + 1
		if crc == 0 && length >= modbusMinSize {
			for length < len(b) && b[length] == 0 { // a CRC that ends in 00 fits one byte early
				length++
			}
			return length
		}
	}
	return 0
}
