/* shearband: phase-field shear fracture by matrix-free explicit dynamics.
 *
 * The library never prints or exits. A call that can fail returns a status and, unless that is
 * SB_OK, leaves a message that names the place and the remedy. */
#ifndef SHEARBAND_H
#define SHEARBAND_H

#define SB_VERSION "0.1.0"

/* The values are the program's exit statuses. */
typedef enum { SB_OK = 0, SB_FAILED = 1, SB_BAD_INPUT = 2, SB_INTERRUPTED = 3 } sb_status;

typedef struct {
    char message[2048];
} sb_error;

#endif
