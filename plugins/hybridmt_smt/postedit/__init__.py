"""Engine `postedit`: statistical post-editing of another engine's output."""
