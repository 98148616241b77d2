package serialframe

// IsModbus reports whether b ends in the CRC of a Modbus RTU frame. Such a
// frame begins with an address and a small command too.
func IsModbus(b []byte) bool {
	const start, polynomial = 0xffff, 0xa001
	crc := uint16(start)
	for _, c := range b {
		crc ^= uint16(c)
		for range 8 {
			crc = crc>>1 ^ crc&1*polynomial
		}
	}
	return crc == 0
}
