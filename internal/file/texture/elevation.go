package texture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"math"
	"strconv"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// Elevation is an image of measured heights, from black for the lowest to white for the highest.
type Elevation struct {
	*image.Gray16
	// Size is the distance between the outermost pixels along X and Y, and from the lowest to the
	// highest. It is zero if the file does not tell.
	Size geom.Vec3
}

// holdsHeights reports whether the samples have no natural white: they are signed, floats or wide.
func (d *directory) holdsHeights() bool {
	format := d.whole(tagSampleFormat, unsignedSamples)
	return format == signedSamples || format == floatSamples || d.whole(tagBits, 1) >= 32
}

func decodeElevation(file *input.File, d *directory) (*Elevation, error) {
	width, height := d.whole(tagWidth, 0), d.whole(tagHeight, 0)
	if err := admit(file, width, height, 10); err != nil {
		return nil, err
	}
	samples, err := d.firstBand(file, width, height)
	if err != nil {
		return nil, err
	}
	isVoid := d.voidTest()
	low, high, voids := math.Inf(1), math.Inf(-1), 0
	for _, v := range samples {
		if isVoid(v) {
			voids++
		} else {
			low, high = min(low, v), max(high, v)
		}
	}
	if voids == len(samples) {
		return nil, errors.New("none of the pixels has a height")
	}
	e := &Elevation{Gray16: image.NewGray16(image.Rect(0, 0, width, height))}
	for i, v := range samples {
		if !isVoid(v) && high > low {
			binary.BigEndian.PutUint16(e.Pix[2*i:], uint16(math.Round((v-low)/(high-low)*math.MaxUint16)))
		}
	}
	x, y := d.spacing(height)
	if size := geom.V(x*float64(width-1), y*float64(height-1), high-low); size.IsFinite() && min(size.X, size.Y, size.Z) > 0 {
		e.Size = size
	}
	file.Warnf(0, 0, "the heights from %.7g to %.7g are read as black to white", low, high)
	if voids > 0 {
		file.Warnf(0, 0, "%d of %d pixels have no data, and get the lowest height", voids, len(samples))
	}
	if bands := d.whole(tagBands, 1); bands > 1 {
		file.Warnf(0, 0, "only the first of %d bands is read", bands)
	}
	return e, nil
}

// voidTest returns a test for samples that mean "no data": the file's own value, NaN, and the extreme
// floats that some programs write without saying so.
func (d *directory) voidTest() func(float64) bool {
	const extreme = 1e38
	void, err := strconv.ParseFloat(string(bytes.Trim(d.fields[tagNoData].data, "\x00 ")), 64)
	if err != nil {
		void = math.NaN()
	}
	rounded := float64(float32(void))
	return func(v float64) bool { return v == void || v == rounded || !(math.Abs(v) < extreme) }
}

// spacing returns the size of a pixel, or zeros. Degrees become metres at the middle latitude.
func (d *directory) spacing(height int) (x, y float64) {
	const modelKey, geographic = 1024, 2
	const metresPerDegree = 111_195 // on a sphere of the earth's mean radius
	x, y = math.Abs(d.at(tagPixelScale, 0)), math.Abs(d.at(tagPixelScale, 1))
	// Keys follow a header, each of four numbers. They are sorted, and this one is the least.
	if d.at(tagGeoKeys, 4) != modelKey || d.at(tagGeoKeys, 7) != geographic {
		return x, y
	}
	row, latitude := d.at(tagTiePoints, 1), d.at(tagTiePoints, 4)
	latitude -= (float64(height)/2 - row) * y
	return x * metresPerDegree * math.Cos(latitude*math.Pi/180), y * metresPerDegree
}
