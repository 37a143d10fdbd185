package kernel

import (
	"math/bits"

	"github.com/hewn3d/hewn/internal/ray/raytree"
)

const (
	// PacketSize is the number of consecutive rays that may share a beam.
	PacketSize = 16
	// GroupSize is the number of consecutive packets whose beams may share a descent.
	GroupSize = 16
	// BeamBlocks is the most blocks that beams are culled against in one call.
	BeamBlocks = 4
	// widest is the width of a beam, in sides of a cell, above which its rays share too little there.
	widest = 2
)

// Packet bounds the live rays of a packet, in the permuted frame of Rays.Origin.
type Packet struct {
	// Heading is that of all of them, or else Finished or Divergent.
	Heading uint32
	// Ends holds where the first starts and the last ends, along the major axis, times their Sense.
	Ends [2]float32
	// Low and High bound their other two coordinates, by end and axis.
	Low, High [2][2]float32
}

// What a packet has in place of a heading.
const (
	Finished = 1<<30 + iota
	Divergent
)

// Beams holds the beams of a group, which have one heading. A beam's t runs along the major axis.
type Beams struct {
	// Along each axis of the mirrored grid, a beam lies between Low + t/InverseLow and High + t/InverseHigh.
	Low, High, InverseLow, InverseHigh [3][GroupSize]float32
	// Base is the packet's Ends[0], and End the t at which its last live ray ends.
	Base, End [GroupSize]float32
	// Origin and Slope are those of the middle line, as in Rays. No ray is further from it than
	// Radius + t*Spread, along each of the two minor axes.
	Origin                [3][GroupSize]float32
	Slope, Radius, Spread [2][GroupSize]float32
	// Margin is scratch for that distance within a leaf.
	Margin [2][GroupSize]float32

	// Candidates lists pairs of a beam and a triangle, or rays that may meet a quadric between
	// Enter and Exit.
	Candidates  [GroupSize*BeamBlocks*Width + GroupSize]uint32
	Enter, Exit [GroupSize*PacketSize + GroupSize]float32

	// Corner and Side are those of the cell in hand, in the mirrored grid. splitCell sets Children to
	// the beams that meet each of its mirrored octants, a bit each.
	Corner   [3]float32
	Side     float32
	Children [8]uint16
	// First is the index of the group's first ray.
	First, Heading int

	cells   []raytree.Cell
	width   float32 // of the widest beam, anywhere
	dropped int     // the beams that are left to the wave
}

// tracePackets takes the coherent packets through a tree, and returns a bit for each of the others.
// It calls visit with each filled leaf that a group meets, front to back, and the beams that meet it.
func (b *Batch) tracePackets(tree *raytree.Tree, frame *Frame, visit func(leaf raytree.Ref, beams int)) (left uint64) {
	packets := b.packets[:(b.count+PacketSize-1)/PacketSize]
	boundPackets(b.Set, &b.Rays, &b.packets[0], len(packets))
	s := &b.beams
	s.cells = tree.Cells
	for first := 0; first < len(packets); first += GroupSize {
		group := packets[first:min(first+GroupSize, len(packets))]
		s.First, s.dropped = first*PacketSize, 0
		for i := range group {
			switch heading := group[i].Heading; heading {
			case Finished:
			case Divergent:
				s.dropped |= 1 << i
			default:
				s.descend(b, tree.Root, 0, 0, 0, s.gather(group, heading, frame), visit)
			}
		}
		left |= uint64(s.dropped) << first
	}
	s.cells = nil
	return left
}

// gather makes the beams of the packets that have a heading, marks those as finished, and returns them.
func (s *Beams) gather(group []Packet, heading uint32, frame *Frame) (beams int) {
	s.Heading, s.width = int(heading), 0
	for i := range group {
		if group[i].Heading == heading {
			s.set(i%GroupSize, &group[i], frame)
			group[i].Heading = Finished
			beams |= 1 << i
		}
	}
	return beams
}

// set makes beam i. Its sides are straight between the packet's two ends, so they hold every ray there.
func (s *Beams) set(i int, p *Packet, frame *Frame) {
	axes := &permutations[p.Heading&3]
	// mirrored returns a range of coordinates of the blocks in the mirrored grid.
	mirrored := func(axis uint32, low, high float32) (float32, float32) {
		low, high = low+frame.Offset[axis%3], high+frame.Offset[axis%3]
		if p.Heading>>(FlipShift+axis)&1 != 0 {
			return raytree.Size - high, raytree.Size - low
		}
		return low, high
	}
	major, sense := axes[2]%3, float32(1)
	if p.Heading>>(FlipShift+major)&1 != 0 {
		sense = -1
	}
	length := p.Ends[1] - p.Ends[0] + Pad
	step := 1 / length
	s.Base[i], s.End[i], s.Origin[2][i] = p.Ends[0], length, sense*p.Ends[0]
	s.Low[major][i], s.High[major][i] = mirrored(major, s.Origin[2][i]-Pad, s.Origin[2][i]+Pad)
	s.InverseLow[major][i], s.InverseHigh[major][i] = 1, 1
	for k := range 2 {
		axis := axes[k] % 3
		nearLow, nearHigh := mirrored(axis, p.Low[0][k]-2*Pad, p.High[0][k]+2*Pad)
		farLow, farHigh := mirrored(axis, p.Low[1][k]-2*Pad, p.High[1][k]+2*Pad)
		s.Low[axis][i], s.InverseLow[axis][i] = nearLow, length/greater(farLow-nearLow, LeastSlope)
		s.High[axis][i], s.InverseHigh[axis][i] = nearHigh, length/greater(farHigh-nearHigh, LeastSlope)
		nearWidth, farWidth := nearHigh-nearLow, farHigh-farLow
		s.Radius[k][i], s.Spread[k][i] = nearWidth/2, (farWidth-nearWidth)/2*step
		s.Origin[k][i] = (p.Low[0][k] + p.High[0][k]) / 2
		s.Slope[k][i] = ((p.Low[1][k]+p.High[1][k])/2 - s.Origin[k][i]) * step * sense
		s.width = greater(s.width, greater(nearWidth, farWidth))
	}
}

// descend takes beams through the cell whose corner in the mirrored grid is at x, y and z.
func (s *Beams) descend(b *Batch, ref raytree.Ref, x, y, z int32, beams int, visit func(raytree.Ref, int)) {
	side := int32(1) << (ref & raytree.ShiftMask)
	s.Corner, s.Side = [3]float32{float32(x), float32(y), float32(z)}, float32(side)
	if s.width > widest*s.Side {
		s.dropWide(beams)
	}
	beams &^= s.dropped
	if beams == 0 {
		return
	}
	if ref&raytree.Branch == 0 {
		if ref&raytree.Filled != 0 {
			visit(ref, beams)
		}
		return
	}
	splitCell(b.Set, s)
	met, children, flips := s.Children, &s.cells[ref>>raytree.IndexShift], s.Heading>>FlipShift
	wanted := uint(0) // found without branches, which would be mispredicted
	for octant := range 8 {
		occupied := -int(children[(octant^flips)&7]&(raytree.Branch|raytree.Filled)) >> 63
		wanted |= uint(-(int(met[octant]) & beams & occupied)) >> 63 << octant
	}
	for half := side / 2; wanted != 0; wanted &= wanted - 1 {
		octant := bits.TrailingZeros(wanted) & 7
		o := int32(octant)
		s.descend(b, children[(octant^flips)&7], x+o&1*half, y+o>>1&1*half, z+o>>2*half, int(met[octant])&beams, visit)
	}
}

// dropWide leaves to the wave those of some beams that are too wide for the cell in hand.
func (s *Beams) dropWide(beams int) {
	major := s.Heading & 3 % 3
	for ; beams != 0; beams &= beams - 1 {
		i := bits.TrailingZeros(uint(beams)) % GroupSize
		t := greater(s.Corner[major]-s.Low[major][i], 0)
		if s.Radius[0][i]+s.Radius[1][i]+t*(s.Spread[0][i]+s.Spread[1][i]) > widest*s.Side {
			s.dropped |= 1 << i
		}
	}
}
