/* What the view (web/view/story.js) needs to know of a story, beyond the file of --json. */
#pragma once

/* Does nothing unless the replay is being traced. Call it once the rows have been chosen. */
void record_scenes(void);
