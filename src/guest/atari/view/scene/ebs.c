// Nothing in the file counts its objects or names its forms. So every way to cut it into a header,
// whole objects, a trailer and padding is weighed, as in src/formats/eb_model/view/detect.rs.

#include "scene/ebs.h"

#include "scene/file.h"
#include "system/bytes.h"
#include "system/failure.h"

enum { HEADER_LINES = 7, LAST_COMMENT = 4 };
// A disk or a transfer may have filled the last block, with anything.
enum { BLOCK = 128, MOST_PADDING = 2048, CTRL_Z = 0x1a };

typedef struct {
    // By how much each length exceeds its text.
    uint8_t excess;
    bool has_line_end;
} LineForm;

static const LineForm LINE_FORMS[] = {{2, true}, {0, false}, {0, true}, {2, false}};

// The best reading so far.
typedef struct {
    Ebs *ebs;
    int32_t rank;
    bool fills_a_block;
    // In the form of header that is being tried.
    Reader last_comment;
} Search;

static bool skip_header(Reader *reader, LineForm form, Reader *last_comment) {
    for (int line = 0; line < HEADER_LINES; line++) {
        int32_t length;
        if (!take_number(reader, &length) || !take(reader, length - form.excess)) {
            return false;
        }
        if (line == LAST_COMMENT) {
            *last_comment = (Reader){reader->next - (length - form.excess), reader->next};
        }
        if (form.has_line_end && !take_text(reader, "\r\n")) {
            return false;
        }
    }
    return true;
}

static bool is_padding(const uint8_t *bytes, const uint8_t *end) {
    while (bytes < end && (*bytes == 0 || *bytes == CTRL_Z)) {
        bytes++;
    }
    return bytes == end;
}

static void weigh(Search *search, Reader body, int32_t object_count, int form) {
    enum { PLAUSIBLE = 1000, STATED_SIZE = 808 };
    Ebs reading = {
        .last_comment = search->last_comment, .objects = body.next, .object_count = object_count};
    const uint8_t *trailer = body.next + object_count * OBJECT_SIZE;
    const uint8_t *end = trailer + trailer_size(form);
    reading.has_trailer = read_trailer(trailer, form, &reading.trailer);

    bool is_exact = end == body.end;
    if (!is_exact) {
        // A short form followed by a few zeros is more likely a long one that was cut.
        bool may_be_padded = trailer_size(form) == STATED_SIZE || *end == CTRL_Z;
        bool is_padded = search->fills_a_block || (may_be_padded && is_padding(end, body.end));
        if (!reading.has_trailer || !is_padded) {
            return;
        }
    }
    int32_t rank = (reading.has_trailer ? PLAUSIBLE + 2 * reading.trailer.weight : 1) + is_exact;
    if (rank > search->rank) {
        search->rank = rank;
        *search->ebs = reading;
    }
}

static void weigh_trailers(Search *search, Reader body) {
    for (int form = 0; form < TRAILER_FORMS; form++) {
        int32_t room = remaining(&body) - trailer_size(form);
        if (room < 0) {
            continue;
        }
        int32_t count = room / OBJECT_SIZE;
        for (; count >= 0 && room - count * OBJECT_SIZE <= MOST_PADDING; count--) {
            weigh(search, body, count, form);
        }
    }
}

void read_ebs(const char *path, Ebs *ebs) {
    Reader file;
    if (!load_file(path, &file)) {
        fail("The EBS file cannot be opened.");
    }
    Search search = {.ebs = ebs, .fills_a_block = remaining(&file) % BLOCK == 0};
    if (!take_text(&file, "EBPo")) {
        fail("This is no EB_MODEL scene.");
    }
    take_text(&file, "\r\n");
    for (int n = 0; n < COUNT(LINE_FORMS); n++) {
        Reader body = file;
        if (skip_header(&body, LINE_FORMS[n], &search.last_comment)) {
            weigh_trailers(&search, body);
        }
    }
    if (search.rank == 0) {
        fail("The EBS file is damaged or cut short.");
    }
}
