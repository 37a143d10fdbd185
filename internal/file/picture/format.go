package picture

import (
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
)

// Format is a kind of image file.
type Format uint8

// The formats.
const (
	PNG Format = iota
	JPEG
	GIF
	EXR
	PFM
)

// Endings lists the formats for a message.
const Endings = ".png, .jpg, .gif, .exr or .pfm"

// FormatOf returns the format that a file's name asks for, and whether there is one.
func FormatOf(name string) (Format, bool) {
	format, ok := map[string]Format{".png": PNG, ".jpg": JPEG, ".jpeg": JPEG, ".gif": GIF, ".exr": EXR, ".pfm": PFM}[strings.ToLower(filepath.Ext(name))]
	return format, ok
}

// Ending returns the usual ending of the format's files.
func (f Format) Ending() string { return [...]string{".png", ".jpg", ".gif", ".exr", ".pfm"}[f] }

// FrameName returns the name of one of a series of files: the number takes the place of a pattern such
// as %03d, or else goes before the ending.
func FrameName(name string, frame int) string {
	dir, base := filepath.Split(name)
	if pattern := regexp.MustCompile(`%0?\d?d`).FindString(base); pattern != "" {
		return dir + strings.Replace(base, pattern, fmt.Sprintf(pattern, frame), 1)
	}
	return fmt.Sprintf("%s-%04d%s", strings.TrimSuffix(name, filepath.Ext(name)), frame, filepath.Ext(name))
}

// Choose is [FormatOf] with an error that names the file.
func Choose(name string) (Format, error) {
	format, ok := FormatOf(name)
	if !ok {
		return format, &input.Error{File: name, Err: fmt.Errorf("the ending is not that of a picture: %s", Endings)}
	}
	return format, nil
}

// IsLinear reports whether the format holds radiance, and not sRGB bytes.
func (f Format) IsLinear() bool { return f == EXR || f == PFM }

// HasAlpha reports whether the format can be transparent.
func (f Format) HasAlpha() bool { return f != JPEG && f != PFM }

// Write writes a picture in a format that is not linear. Without alpha, the picture must be opaque.
func (f Format) Write(ctx context.Context, w io.Writer, picture *image.NRGBA, alpha bool) error {
	switch f {
	case JPEG:
		// The two types agree on opaque pixels, and the encoder is much faster with this one.
		return jpeg.Encode(w, (*image.RGBA)(picture), &jpeg.Options{Quality: 93})
	case GIF:
		return WriteGIF(ctx, w, []*image.NRGBA{picture}, 1)
	}
	return WritePNG(ctx, w, picture, alpha)
}
