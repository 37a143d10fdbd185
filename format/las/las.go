// Package las reads lidar point clouds in the LAS format of the ASPRS, versions 1.0 to 1.4.
package las

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// header is the start of a file, as far as all versions have it.
type header struct {
	Signature     [4]byte
	_             [20]byte
	Major, Minor  uint8
	_             [68]byte
	Size          uint16
	Start         uint32 // of the points
	_             uint32
	Format        uint8
	Stride        uint16
	Count         uint32
	_             [5]uint32
	Scale, Offset [3]float64
}

// layouts gives, by format, the size of a point's record and where its colour is, if it has one.
var layouts = [...]struct{ size, color int }{{20, 0}, {28, 0}, {26, 20}, {34, 28}, {57, 0}, {63, 28}, {30, 0}, {36, 30}, {38, 30}, {59, 0}, {67, 30}}

// Read reads the points of a file in its own coordinates, with their colours. Points that it marks as
// withheld are left out. LAZ, the compressed form, is an error.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.PointCloud, error) {
	file, err := input.From(r, "LAS", nil)
	if err != nil {
		return nil, err
	}
	h, records, err := split(file)
	if err != nil {
		return nil, file.Wrap(err)
	}
	cloud, err := h.read(file, records)
	if err != nil {
		return nil, file.Wrap(err)
	}
	return cloud, nil
}

// split returns a file's header, and the records of its points.
func split(file *input.File) (h header, records []byte, err error) {
	const compressed, longCountAt = 0xc0, 247
	data := file.Data
	_, err = binary.Decode(data, binary.LittleEndian, &h)
	switch {
	case !bytes.HasPrefix(data, []byte("LASF")):
		return h, nil, errors.New(`this is not a LAS file: it does not start with "LASF"`)
	case err != nil || int64(h.Start) > int64(len(data)):
		return h, nil, errors.New("the file ends before its points; it may have been cut short")
	case h.Format&compressed != 0:
		return h, nil, meshio.ErrLAZ
	case h.Major != 1 || int(h.Format) >= len(layouts):
		return h, nil, fmt.Errorf("LAS %d.%d with points of format %d is not read; export LAS 1.4", h.Major, h.Minor, h.Format)
	case int(h.Stride) < layouts[h.Format].size || h.Start < uint32(max(int(h.Size), binary.Size(h))):
		return h, nil, errors.New("the sizes in the header leave no room for what they hold; the file is damaged")
	}
	count := uint64(h.Count)
	if h.Minor >= 4 && h.Size >= longCountAt+8 && count == 0 {
		count = binary.LittleEndian.Uint64(data[longCountAt:])
	}
	records = data[h.Start:]
	if held := uint64(len(records) / int(h.Stride)); count > held {
		return h, nil, fmt.Errorf("the file promises %d points, but holds %d; it may have been cut short", count, held)
	}
	return h, records[:count*uint64(h.Stride)], meshio.CheckCount(file, "points", int64(count))
}

func (h *header) read(file *input.File, records []byte) (*geom.PointCloud, error) {
	const intensityAt, flagsAt = 12, 15
	withheld, classAt := byte(1<<7), flagsAt
	if h.Format >= 6 {
		withheld, classAt = 1<<2, flagsAt+1
	}
	stride, colorAt := int(h.Stride), layouts[h.Format].color
	count := len(records) / stride
	cloud := &geom.PointCloud{Points: make([]geom.Vec3, 0, count)}
	var colors [][3]uint16
	var brightest uint16
	var poller input.Poller
	hasMore := false
	for ; len(records) > 0; records = records[stride:] {
		if err := poller.Err(file); err != nil {
			return nil, err
		}
		if records[flagsAt]&withheld != 0 && h.Minor > 0 {
			continue
		}
		cloud.Points = append(cloud.Points, geom.V(h.coordinate(records, 0), h.coordinate(records, 1), h.coordinate(records, 2)))
		hasMore = hasMore || records[intensityAt]|records[intensityAt+1]|records[classAt] != 0
		if colorAt > 0 {
			var c [3]uint16
			for k := range c {
				c[k] = binary.LittleEndian.Uint16(records[colorAt+2*k:])
				brightest = max(brightest, c[k])
			}
			colors = append(colors, c)
		}
	}
	if len(cloud.Points) == 0 {
		return nil, errors.New("the file holds no points")
	}
	if len(cloud.Points) < count {
		file.Warnf(0, 0, "left out %d of %d points, which are marked as withheld", count-len(cloud.Points), count)
	}
	if hasMore {
		file.Warnf(0, 0, "only places and colours are read: intensities, classes and the like are left out")
	}
	// Colours should have 16 bits, but many programs write 8, or zeros for none.
	shift := 0
	if brightest > math.MaxUint8 {
		shift = 8
	}
	for i := 0; brightest > 0 && i < len(colors); i++ {
		cloud.Colors = append(cloud.Colors, [3]uint8{uint8(colors[i][0] >> shift), uint8(colors[i][1] >> shift), uint8(colors[i][2] >> shift)})
	}
	return cloud, meshio.DropMissing(file, cloud)
}

// coordinate divides by the inverse of the scale, which is whole for the usual ones, such as 0.01, so
// that the result is the number nearest to the decimal that was meant.
func (h *header) coordinate(record []byte, axis int) float64 {
	steps := 1 / h.Scale[axis]
	return (float64(int32(binary.LittleEndian.Uint32(record[4*axis:]))) + float64(h.Offset[axis]*steps)) / steps
}
