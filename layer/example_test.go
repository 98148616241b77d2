package layer_test

import (
	"fmt"
	"log"
	"os"

	"github.com/google/gopacket"
	"github.com/google/gopacket/pcapgo"

	"github.com/tmclsniff/tmclsniff/layer"
)

func Example() {
	frame := []byte{0x01, 0x04, 0x00, 0x00, 0x00, 0x01, 0x5F, 0x90, 0xF5}
	packet := gopacket.NewPacket(frame, layer.LayerTypeTMCL, gopacket.Default)
	if tmcl, ok := packet.Layer(layer.LayerTypeTMCL).(*layer.TMCL); ok {
		fmt.Println(tmcl.Kind, "to", tmcl.Address, tmcl.Opcode.Mnemonic(), tmcl.Value)
	}
	// Output: request to 1 MVP 90000
}

func Example_socketCAN() {
	file, err := os.Open("../testdata/formats/socketcan_dlt227.pcap")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	reader, err := pcapgo.NewReader(file)
	if err != nil {
		log.Fatal(err)
	}
	for packet := range gopacket.NewPacketSource(reader, layer.LayerTypeTMCL).Packets() {
		if tmcl, ok := packet.Layer(layer.LayerTypeTMCL).(*layer.TMCL); ok && tmcl.Address == 3 {
			fmt.Println(tmcl.Kind, tmcl.Opcode.Mnemonic(), tmcl.Value)
		}
	}
	// Output:
	// request GAP 0
	// reply GAP 2251820
}

func Example_decodingLayerParser() {
	var tmcl layer.TMCL
	parser := gopacket.NewDecodingLayerParser(layer.LayerTypeTMCL, &tmcl)
	var decoded []gopacket.LayerType
	for _, frame := range [][]byte{
		{0x02, 0x01, 0x64, 0x06, 0x00, 0x00, 0x02, 0xC7, 0x36},
		{0x02, 0x01, 0x04, 0x05, 0x00, 0x00, 0x00, 0x00, 0x0C},
		{0x02, 0x01, 0x04, 0x05, 0x00, 0x00, 0x00, 0x00, 0xFF},
	} {
		if err := parser.DecodeLayers(frame, &decoded); err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Printf("%v to %s: %v, %d (guessed: %t)\n", tmcl.Kind, tmcl.Opcode.Mnemonic(), tmcl.Status, tmcl.Value, tmcl.Guessed)
	}
	// Output:
	// reply to GAP: ok, 711 (guessed: false)
	// reply to SAP: invalid value, 0 (guessed: true)
	// the TMCL frame's checksum is wrong, so any of its bytes may be
}
