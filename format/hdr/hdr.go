// Package hdr reads Radiance pictures (.hdr), the usual form of the panoramas that light a scene.
package hdr

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// Read reads an RGBE picture, flat or run-length coded, as a panorama.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*scene.Environment, error) {
	file, err := input.From(r, "HDR picture", nil)
	if err != nil {
		return nil, err
	}
	h, data, err := readHeader(file.Data)
	if err != nil {
		return nil, file.Wrap(err)
	}
	if most := file.Limits().Pixels; h.width > most/h.height {
		return nil, file.Wrap(input.Exceeded("the number of pixels", "pixels", most))
	}
	// At best, a run of 127 pixels takes two bytes for each of the four channels.
	if h.width*h.height/16 > len(data) {
		return nil, file.Wrap(errShort)
	}
	panorama := &scene.Environment{Width: h.width, Height: h.height, Pixels: make([][3]float32, h.width*h.height)}
	coded := make([][4]byte, h.width)
	for y := range h.height {
		data, err = readRow(coded, data)
		if err := cmp.Or(err, file.Err()); err != nil {
			return nil, file.Errorf(0, 0, "row %d: %w", y+1, err)
		}
		if h.upward {
			y = h.height - 1 - y
		}
		row := panorama.Pixels[y*h.width:][:h.width]
		for x, p := range coded {
			if p[3] != 0 {
				scale := float32(min(math.Ldexp(1/h.exposure, int(p[3])-136), mostRadiance))
				row[x] = [3]float32{float32(p[0]) * scale, float32(p[1]) * scale, float32(p[2]) * scale}
			}
		}
		if h.leftward {
			slices.Reverse(row)
		}
	}
	return panorama, nil
}

// These bounds keep every pixel finite.
const mostExposure, mostRadiance = 1e100, 1e30

var errShort = errors.New("the picture is cut short")

type header struct {
	width, height    int
	upward, leftward bool
	exposure         float64 // the factor by which the stored values exceed the radiance
}

func readHeader(data []byte) (h header, rest []byte, err error) {
	if !bytes.HasPrefix(data, []byte("#?")) {
		return h, nil, errors.New(`this is not a Radiance picture, which starts with "#?RADIANCE"`)
	}
	nextLine := func() string {
		var line []byte
		line, data, _ = bytes.Cut(data, []byte{'\n'})
		return strings.TrimSpace(string(line))
	}
	h.exposure = 1
	for line := nextLine(); line != ""; line = nextLine() {
		switch key, value, _ := strings.Cut(line, "="); {
		case key == "FORMAT" && strings.TrimSpace(value) != "32-bit_rle_rgbe":
			return h, nil, fmt.Errorf("the format is %s; save the picture as RGBE", input.Quote(value))
		case key == "EXPOSURE":
			factor, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
			h.exposure *= factor
			if err != nil || !(h.exposure > 1/mostExposure && h.exposure < mostExposure) {
				return h, nil, fmt.Errorf("the exposure %s is not a positive number", input.Quote(value))
			}
		}
	}
	var down, across string
	line := nextLine()
	_, err = fmt.Sscan(line, &down, &h.height, &across, &h.width)
	h.upward, h.leftward = down == "+Y", across == "-X"
	if err != nil || h.width < 1 || h.height < 1 || down != "-Y" && !h.upward || across != "+X" && !h.leftward {
		return h, nil, fmt.Errorf(`the size is %s, not like "-Y 512 +X 1024"`, input.Quote(line))
	}
	return h, data, nil
}

// readRow fills row from the start of data, and returns the rest.
func readRow(row [][4]byte, data []byte) ([]byte, error) {
	if len(data) < 4 || len(row) < 8 || data[0] != 2 || data[1] != 2 || data[2] >= 128 {
		if len(data) < 4*len(row) {
			return nil, errShort
		}
		for x := range row {
			row[x] = [4]byte(data[4*x:])
		}
		return data[4*len(row):], nil
	}
	if int(data[2])<<8|int(data[3]) != len(row) {
		return nil, errors.New("its length is not the picture's width")
	}
	data = data[4:]
	for channel := range 4 {
		for x := 0; x < len(row); {
			if len(data) < 2 {
				return nil, errShort
			}
			count, stored, step := int(data[0]), int(data[0]), 1
			if count > 128 {
				count, stored, step = count-128, 1, 0
			}
			if count == 0 || x+count > len(row) {
				return nil, errors.New("a run does not fit in it")
			}
			if len(data) <= stored {
				return nil, errShort
			}
			for i := range count {
				row[x+i][channel] = data[1+i*step]
			}
			x, data = x+count, data[1+stored:]
		}
	}
	return data, nil
}
