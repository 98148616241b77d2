package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// isExtcap reports whether Wireshark is calling us as a capture interface.
func isExtcap(args []string) bool {
	return len(args) > 0 && strings.HasPrefix(args[0], "--") && slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--extcap-") })
}

// extcap is what Wireshark asks for; see its extcap(4).
type extcap struct {
	list, linkTypes, config, capture       bool
	name, fifo                             string
	source, baud, modules, moduleFile, ids string
}

// otherSource is the interface for a source that cannot be listed.
const otherSource = "other"

func interfaceName(source string) string { return "tmcl-" + filepath.Base(source) }

func newExtcap(c *console) *cobra.Command {
	var e extcap
	cmd := &cobra.Command{
		Use: "tmclsniff", SilenceErrors: true, SilenceUsage: true, Args: cobra.ArbitraryArgs,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true}, // each Wireshark adds some
		RunE:               func(cmd *cobra.Command, _ []string) error { return e.run(cmd.Context(), c) },
	}
	for name, flag := range map[string]*bool{"extcap-interfaces": &e.list, "extcap-dlts": &e.linkTypes, "extcap-config": &e.config, "capture": &e.capture} {
		cmd.Flags().BoolVar(flag, name, false, "")
	}
	for name, flag := range map[string]*string{
		"extcap-interface": &e.name, "fifo": &e.fifo, "source": &e.source, "baud": &e.baud, "module": &e.modules, "module-file": &e.moduleFile, "can-id": &e.ids,
	} {
		cmd.Flags().StringVar(flag, name, "", "")
	}
	return cmd
}

func (e *extcap) run(ctx context.Context, c *console) error {
	ports, _ := listPorts() // what could be listed is still worth offering
	ports = append(ports, port{source: otherSource, description: "a device server or another port"})
	if e.list {
		out := fmt.Sprintf("extcap {version=%s}\n", currentVersion())
		for _, p := range ports {
			out += fmt.Sprintf("interface {value=%s}{display=TMCL: %s}\n", interfaceName(p.source), p.source)
		}
		return c.print(out)
	}
	at := slices.IndexFunc(ports, func(p port) bool { return interfaceName(p.source) == e.name })
	switch {
	case !e.linkTypes && !e.config && !e.capture: // it asks whether a capture filter is valid
		return nil
	case at < 0:
		return fmt.Errorf("the interface %s is gone\nPlug the adapter in, and refresh Wireshark's interfaces", e.name)
	case e.linkTypes && ports[at].kind == "CAN":
		return c.print("dlt {number=227}{name=CAN_SOCKETCAN}{display=SocketCAN}\n")
	case e.linkTypes:
		return c.print("dlt {number=252}{name=WIRESHARK_UPPER_PDU}{display=TMCL}\n")
	case e.config:
		return c.print(extcapOptions(ports[at]))
	case ports[at].source != otherSource:
		e.source = ports[at].source
	case e.source == "":
		return errors.New("no source is set\nGive one, such as tcp://HOST:PORT, in the interface's options")
	}
	return e.record(ctx)
}

func extcapOptions(p port) string {
	options := []string{
		"{call=--module}{display=Modules}{type=string}{tooltip=A model, or ADDRESS=MODEL with commas between. Empty: identify them.}",
		"{call=--module-file}{display=Module file}{type=fileselect}{mustexist=true}{tooltip=Your own module definitions}",
	}
	if p.kind == "CAN" {
		options = append(options, "{call=--can-id}{display=CAN IDs}{type=string}{tooltip=The modules' IDs, with commas between. Empty: learn them.}")
	} else {
		options = append(options, "{call=--baud}{display=Baud rate}{type=string}{default=9600}{tooltip=A rate, or auto to find it by listening}")
	}
	if p.source == otherSource {
		options = append(options, "{call=--source}{display=Source}{type=string}{required=true}{tooltip=tcp://HOST:PORT, or a port's name}")
	}
	out := ""
	for i, option := range options {
		out += fmt.Sprintf("arg {number=%d}%s\n", i, option)
	}
	return out
}

// record shows no hints, since Wireshark takes all of stderr as an error.
func (e *extcap) record(ctx context.Context) error {
	fifo, err := os.OpenFile(e.fifo, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer fifo.Close()
	args := []string{"-w", "-"}
	for flag, value := range map[string]string{"--baud": e.baud, "--module": e.modules, "--module-file": e.moduleFile, "--can-id": e.ids} {
		if value != "" {
			args = append(args, flag, value)
		}
	}
	capture := newCapture(&console{stdout: fifo, stderr: io.Discard})
	capture.SilenceErrors, capture.SilenceUsage = true, true
	capture.SetArgs(append(args, "--", e.source))
	if err := capture.ExecuteContext(ctx); !isBrokenPipe(err) { // which is how Wireshark stops us
		return err
	}
	return nil
}
