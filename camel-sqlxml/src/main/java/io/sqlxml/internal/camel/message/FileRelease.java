package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.io.SpoolFile;
import java.lang.ref.WeakReference;
import org.apache.camel.Exchange;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/**
 * Releases the temporary file of a body when its exchange's unit of work ends. The file is not deleted then, because a
 * ProducerTemplate's caller, an aggregator or a queue may still have the body.
 */
public final class FileRelease extends SynchronizationAdapter {
    /** An exchange that loops must not keep every result that it has had. */
    private final WeakReference<SpoolFile> file;

    private FileRelease(SpoolFile file) {
        this.file = new WeakReference<>(file);
    }

    public static void atEndOf(Exchange exchange, @Nullable SpoolFile file) {
        if (file != null) {
            exchange.getExchangeExtension().addOnCompletion(new FileRelease(file));
        }
    }

    @Override
    public void onDone(Exchange exchange) {
        SpoolFile used = file.get();
        if (used != null) {
            used.release();
        }
    }

    /** Otherwise each message that waits in a seda queue would hold a descriptor. */
    @Override
    public boolean allowHandover() {
        return false;
    }
}
