package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// triggerWindow is the default of --before and --after.
const triggerWindow = 10 * time.Second

func (j *job) inputFlags(cmd *cobra.Command) {
	f, o := cmd.Flags(), &j.options
	f.SortFlags = false
	j.given = f.Changed
	f.StringArrayVar(&o.Baud, "baud", nil, "serial rate `N`, or auto to find it by listening (default 9600)")
	f.StringSliceVar(&o.Modules, "module", nil, "the `MODEL` at every address, or ADDRESS=MODEL; repeatable")
	machineFlag(cmd, &o.Machine)
	moduleFileFlag(cmd, &o.ModuleFiles)
	f.StringSliceVar(&o.CANIDs, "can-id", nil, "a CAN `ID` that a module listens on; repeatable (default: learned)")
	f.StringSliceVar(&o.ReplyIDs, "reply-id", nil, "a CAN `ID` that replies use; repeatable (default: learned)")
	f.DurationVar(&o.ReplyTimeout, "reply-timeout", 0,
		fmt.Sprintf("how long a request waits for its reply (default %v)", decode.DefaultReplyTimeout))
	f.StringVar(&o.From, "from", "", "the `FORMAT` of files, if not by content: "+strings.Join(file.Formats(), ", "))
	f.StringArrayVar(&o.Channels, "channel", nil,
		"read just the channel, port or USB device `NAME` of a file, whatever it carries; repeatable")
	f.BoolVar(&o.Reframe, "reframe", false, "ignore a recording's packet boundaries and frame its bytes afresh")
	j.windowFlags(cmd)
	f.DurationVar(&j.duration, "duration", 0, "stop after this long, such as 10s; in a file, by its own times")
	f.Int64Var(&j.count, "count", 0, "stop after `N` rows")
	complete(cmd, "module", completeModels)
	complete(cmd, "from", oneOf(file.Formats()...))
	complete(cmd, "channel", cobra.NoFileCompletions)
	complete(cmd, "baud", oneOf("auto", "9600", "19200", "38400", "57600", "115200", "1000000"))
}

func moduleFileFlag(cmd *cobra.Command, files *[]string) {
	cmd.Flags().StringArrayVar(files, "module-file", nil, "a YAML `FILE` that adds a model or amends one; repeatable")
}

func (j *job) liveFlags(cmd *cobra.Command) {
	f, o := cmd.Flags(), &j.options
	f.StringVar(&o.TX, "tx", "", "on a two-wire tap, the `PORT` on the wire from the host")
	f.StringVar(&o.RX, "rx", "", "on a two-wire tap, the `PORT` on the wire to the host")
	f.BoolVar(&o.Reconnect, "reconnect", false, "wait for an unplugged serial adapter; each replug raises RTS for a moment")
	complete(cmd, "tx", completePorts)
	complete(cmd, "rx", completePorts)
	cmd.ValidArgsFunction = completePorts
}

func (j *job) recordFlags(cmd *cobra.Command) {
	f, r := cmd.Flags(), &j.record
	f.StringVarP(&r.Path, "write", "w", "", "record to a pcapng `FILE`, gzipped if it ends in .gz; - is standard output")
	f.BoolVar(&r.Force, "force", false, "let -w replace a file, or all the files of a rotated recording")
	f.StringVar(&j.size, "rotate-size", "", "begin a new file after this `SIZE`, such as 100MB")
	f.DurationVar(&r.RotateTime, "rotate-time", 0, "begin a new file after this long, such as 1h")
	f.IntVar(&r.Keep, "keep", 0, "keep only the last `N` files of a rotation")
	f.StringVar(&j.trigger, "trigger", "", "record only around the rows that match `EXPR`")
	f.DurationVar(&r.Before, "before", triggerWindow, "how much to record before each --trigger match")
	f.DurationVar(&r.After, "after", triggerWindow, "how much to record after each --trigger match")
}

func (j *job) filterFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&j.filter, "filter", "",
		"use only the rows that match `EXPR`, such as 'address == 3 && status != 100'")
}

func (j *job) formatFlag(cmd *cobra.Command, formats ...string) {
	j.formats = formats
	cmd.Flags().StringVar(&j.format, "format", formats[0], "the output: "+text.List(formats, "or"))
	complete(cmd, "format", oneOf(formats...))
}
