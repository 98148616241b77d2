package record

// maxRuns bounds the memory of a file that --trigger cuts very often.
const maxRuns = 4096

// numbering knows which packet of a file each frame of the capture has become.
// They differ in a cut, and in the later parts of a rotation.
type numbering struct {
	packets int64
	runs    []run
}

// run is some frames in a row that are packets in a row.
type run struct{ first, last, firstPacket int64 }

func (r run) packetOf(frame int64) int64 { return r.firstPacket + frame - r.first }

// add takes the frame of the next packet, or 0 if that only marks a cut.
func (n *numbering) add(frame int64) {
	n.packets++
	latest := len(n.runs) - 1
	switch {
	case frame == 0:
	case latest >= 0 && n.runs[latest].last+1 == frame && n.runs[latest].packetOf(frame) == n.packets:
		n.runs[latest].last = frame
	case len(n.runs) < maxRuns:
		n.runs = append(n.runs, run{first: frame, last: frame, firstPacket: n.packets})
	}
}

// part is the file as a finding's message cites it. While it grows, the reply that comes next counts as in it.
type part struct {
	*numbering
	isGrowing bool
}

func (p part) HasStart() bool { return len(p.runs) > 0 && p.runs[0].first == 1 }

func (p part) Packet(frame int64) (int64, bool) {
	if p.HasStart() && len(p.runs) == 1 {
		return frame, true
	}
	for _, r := range p.runs {
		isNext := p.isGrowing && frame == r.last+1 && r.packetOf(r.last) == p.packets
		if frame >= r.first && frame <= r.last || isNext {
			return r.packetOf(frame), true
		}
	}
	return 0, false
}
