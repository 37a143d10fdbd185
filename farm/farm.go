// Package farm spreads a render over many machines, by way of NATS JetStream.
//
// [Render] submits a picture or an animation of a file, [Work] with [LoadPicture] is a worker for it, and
// [Serve] is a server for both, though any NATS server from 2.9 on, with JetStream, will do.
//
// Beneath them, a [Job] is a bundle of bytes that describes a scene, and a number of tasks, such as tiles
// or frames. [Run] submits it and hands back the results. The farm does not look into bundles or results,
// so a program can render scenes of its own making, as the package's example does.
//
// Workers, the server and the client may each be killed at any time. A task may therefore be done more
// than once, and must give the same result each time.
package farm

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"time"
)

// Options says how [Run] and [Work] reach a farm.
type Options struct {
	// Token is the server's secret, if it has one.
	Token string
	// Credentials, if not empty, names a NATS credentials file.
	Credentials string
	// TLS, if not nil, makes the connection encrypted. A tls:// address does so with the system's roots.
	TLS *tls.Config
	// Version names the program that makes bundles and does tasks. All who share a farm must agree on it.
	Version string
	// Log, if not nil, is told what happens, a line at a time. It may be called concurrently.
	Log func(line string)
}

func (o *Options) logf(format string, args ...any) {
	if o.Log != nil {
		o.Log(fmt.Sprintf(format, args...))
	}
}

// Causes to look for with [errors.Is].
var (
	// ErrRefused means that the server did not accept the token or the credentials.
	ErrRefused = errors.New("the token or the credentials were refused")
	// ErrVersion means that the farm runs another [Options.Version].
	ErrVersion = errors.New("the versions differ")
)

const (
	// retryDelay is the pause before something that failed is tried again.
	retryDelay = 250 * time.Millisecond
	// requestTime is how long the server may take to answer.
	requestTime = 20 * time.Second
)

// pause waits, and reports whether ctx is still alive.
func pause(ctx context.Context, delay time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
	return ctx.Err() == nil
}

// parting returns a context for last words to the server, which outlives ctx by a moment.
func parting(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), time.Second)
}
