// Package paint draws frames with OpenGL 3.3 core. It needs cgo, and must be called on the thread
// whose context is current.
package paint
