package io.sqlxml.internal.io;

import io.sqlxml.internal.error.OptionalLibrary;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/**
 * The formats of compressed files and archives, each with a pattern for its first bytes in hex. The patterns are as long
 * as the formats allow, because a bcp data file can begin with any bytes.
 */
enum Compression {
    GZIP("1f8b08"),
    BZIP2("425a683[1-9](314159265359|177245385090)"),
    XZ("fd377a585a00"),
    /** The header of an entry with a known version and method, or the end record of an empty archive. */
    ZIP("504b0304[0-3].0.....(0[089ce]|5[df]|6[23])00|504b05060{32}"),
    /** This and the following formats are only recognised, so that the error can name them. */
    TAR(".{514}7573746172(00|2020)"),
    SEVEN_ZIP("377abcaf271c"),
    ZSTANDARD("28b52ffd");

    /** The number of bytes that tell the formats apart. */
    static final int SIGNATURE_LENGTH = 264;

    private final Pattern signature;

    Compression(String signature) {
        this.signature = Pattern.compile(signature);
    }

    static @Nullable Compression of(byte[] start) {
        String hex = HexFormat.of().formatHex(start, 0, Math.min(start.length, SIGNATURE_LENGTH));
        return Arrays.stream(values())
                .filter(format -> format.signature.matcher(hex).lookingAt())
                .findFirst()
                .orElse(null);
    }

    /** Returns a stream of the content, or the same stream if the format cannot be read. */
    InputStream open(InputStream source) throws IOException {
        if (this == BZIP2 || this == ZIP) {
            OptionalLibrary.require(
                    "org.apache.commons.compress.archivers.zip.ZipArchiveInputStream",
                    "Reading " + this + " needs Commons Compress",
                    "org.apache.commons:commons-compress:1.28.0");
        }
        if (this == XZ) {
            OptionalLibrary.require(
                    "org.tukaani.xz.XZInputStream", "Reading xz needs XZ for Java", "org.tukaani:xz:1.12");
        }
        return switch (this) {
            case GZIP -> new GzipStream(source);
            case BZIP2 -> Bzip2Opener.open(source);
            case XZ -> XzOpener.open(source);
            case ZIP -> new ZipStream(source);
            case TAR, SEVEN_ZIP, ZSTANDARD -> source;
        };
    }

    @Override
    public String toString() {
        return this == SEVEN_ZIP ? "7z" : name().toLowerCase(Locale.ROOT);
    }

    /** Each opener is a class of its own, so that its optional library is loaded only when it is needed. */
    private static final class Bzip2Opener {
        static InputStream open(InputStream source) throws IOException {
            return new BZip2CompressorInputStream(new BufferedInputStream(source), /* decompressConcatenated= */ true);
        }
    }

    private static final class XzOpener {
        /** An xz header can ask for a dictionary of gigabytes, so its size is limited to half of the heap. */
        static InputStream open(InputStream source) throws IOException {
            int limitInKilobytes =
                    (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2048);
            return new XZInputStream(new BufferedInputStream(source), limitInKilobytes);
        }
    }
}
