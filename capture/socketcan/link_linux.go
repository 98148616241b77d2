package socketcan

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"go.einride.tech/can/pkg/candevice"
	"golang.org/x/sys/unix"
)

// link is how an interface is set up.
type link struct {
	up, virtual, listenOnly bool
	bitrate                 int // 0 if unknown
}

func isCAN(name string) bool {
	kind, _ := os.ReadFile("/sys/class/net/" + name + "/type") // absent if there is no such interface
	return strings.TrimSpace(string(kind)) == fmt.Sprint(unix.ARPHRD_CAN)
}

// inspect asks netlink. Drivers such as slcan tell it little, which is no error.
func inspect(name string) link {
	var l link
	if flags, err := os.ReadFile("/sys/class/net/" + name + "/flags"); err == nil {
		var bits int
		_, err = fmt.Sscanf(string(flags), "0x%x", &bits)
		l.up = err == nil && bits&unix.IFF_UP != 0
	}
	device, err := candevice.New(name)
	if err != nil {
		return l
	}
	if up, err := device.IsUp(); err == nil {
		l.up = up
	}
	if info, err := device.Info(); err == nil {
		l.virtual = info.Type == candevice.VcanLinkType || info.Type == candevice.VxcanLinkType
		l.listenOnly = info.CtrlMode.Flags&unix.CAN_CTRLMODE_LISTENONLY != 0
		l.bitrate = int(info.BitTiming.Bitrate)
	}
	return l
}

func (l link) errDown(name string) error {
	command := "sudo ip link set " + name + " up"
	if !l.virtual && l.bitrate == 0 {
		return fmt.Errorf("%s: the interface is down\n"+
			"Bring it up with `%s type can bitrate 1000000`, with your bus's bit rate", name, command)
	}
	return fmt.Errorf("%s: the interface is down\nBring it up with `%s`", name, command)
}

func acknowledgementHint(name string) string {
	return fmt.Sprintf("%[1]s acknowledges frames, as any CAN node does. "+
		"If it is a dedicated tap, make it silent with "+
		"`sudo ip link set %[1]s down && sudo ip link set %[1]s up type can listen-only on`. "+
		"Do not do that on the host's own interface: it would silence the host.", name)
}

// List returns the CAN interfaces.
func List() ([]Interface, error) {
	paths, err := filepath.Glob("/sys/class/net/*")
	var list []Interface
	for _, path := range paths {
		if name := filepath.Base(path); isCAN(name) {
			list = append(list, Interface{Name: name, Description: inspect(name).describe()})
		}
	}
	return list, err
}

func (l link) describe() string {
	description := "down"
	if l.up {
		description = "up"
	}
	if l.virtual {
		description += ", virtual"
	}
	if l.bitrate > 0 {
		description += fmt.Sprintf(", %d bit/s", l.bitrate)
	}
	if l.listenOnly {
		description += ", listen-only"
	}
	return description
}
