using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.Intrinsics;

namespace Continuation.Plots.Export;

/// <summary>
/// Encodes line art as a lossless RGB PNG, several times as fast as Skia does, and with its resolution recorded.
/// Each row is stored as its difference from the row above, which is nearly all zeros.
/// </summary>
internal static class PngEncoder
{
    private const byte NoFilter = 0;
    private const byte UpFilter = 2;
    private const uint AdlerModulus = 65521;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(n => CrcOfByte((uint)n))];
    private static readonly ZLibCompressionOptions Options = new() { CompressionLevel = 2 };

    /// <summary>Compresses rows of opaque four-byte pixels into deflate blocks that other bands can follow.</summary>
    public static Band Compress(ReadOnlySpan<byte> pixels, int width, bool blueFirst)
    {
        const int RowsAtOnce = 16;
        int stride = 4 * width, rows = pixels.Length / stride, length = 1 + (3 * width);
        byte[] lines = ArrayPool<byte>.Shared.Rent((RowsAtOnce * length) + Vector128<byte>.Count);
        MemoryStream output = new();
        int end;
        using (ZLibStream zlib = new(output, Options, leaveOpen: true))
        {
            for (int row = 0; row < rows; row++)
            {
                int at = row % RowsAtOnce * length;
                lines[at] = row == 0 ? NoFilter : UpFilter;
                ReadOnlySpan<byte> above = row == 0 ? new byte[stride] : pixels.Slice((row - 1) * stride, stride);
                Subtract(pixels.Slice(row * stride, stride), above, lines.AsSpan(at + 1), blueFirst);
                if ((row + 1) % RowsAtOnce == 0 || row == rows - 1)
                {
                    zlib.Write(lines, 0, at + length);
                }
            }

            // A flush ends the blocks on a whole byte. Closing then adds a final block, which is dropped, and the checksum.
            zlib.Flush();
            end = (int)output.Length;
        }

        ArrayPool<byte>.Shared.Return(lines);
        Memory<byte> stream = output.GetBuffer().AsMemory(0, (int)output.Length);
        return new Band(stream[2..end], rows * length, BinaryPrimitives.ReadUInt32BigEndian(stream.Span[^4..]));
    }

    public static byte[] Join(IReadOnlyList<Band> bands, int width, int height, double dotsPerInch)
    {
        const int Framing = 128;
        MemoryStream png = new(Framing + bands.Sum(band => band.Blocks.Length));
        byte[] dotsPerMetre = BigEndian((uint)Math.Round(dotsPerInch / 0.0254));
        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), 8, 2, 0, 0, 0];
        byte[] resolution = [.. dotsPerMetre, .. dotsPerMetre, 1];
        byte[] zlibHeader = [0x78, 0x5E], finalBlock = [0x03, 0x00];
        png.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(png, "IHDR"u8, header);
        WriteChunk(png, "pHYs"u8, resolution);
        WriteChunk(png, "IDAT"u8, [zlibHeader, .. bands.Select(band => band.Blocks), finalBlock, BigEndian(Adler(bands))]);
        WriteChunk(png, "IEND"u8);
        return png.ToArray();
    }

    /// <summary>Adler-32 of a concatenation: a is 1 plus the sum of the bytes, and b is the sum of a after each byte.</summary>
    private static uint Adler(IReadOnlyList<Band> bands)
    {
        ulong a = 1, b = 0;
        foreach (Band band in bands)
        {
            b = (b + (band.Adler >> 16) + ((ulong)band.Length * (a + AdlerModulus - 1))) % AdlerModulus;
            a = (a + (band.Adler & 0xFFFF) + AdlerModulus - 1) % AdlerModulus;
        }

        return (uint)((b << 16) | a);
    }

    /// <summary>Writes the difference of two rows as RGB, and up to four bytes of rubbish after it.</summary>
    private static void Subtract(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, Span<byte> rgb, bool blueFirst)
    {
        Vector128<byte> order = blueFirst
            ? Vector128.Create((byte)2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0)
            : Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        int from = 0, to = 0;
        for (; from + 16 <= row.Length; from += 16, to += 12)
        {
            Vector128.ShuffleNative(Vector128.Create(row[from..]) - Vector128.Create(above[from..]), order).CopyTo(rgb[to..]);
        }

        for (int k = 0; k < (row.Length - from) / 4 * 3; k++)
        {
            rgb[to + k] = (byte)(row[from + order[k]] - above[from + order[k]]);
        }
    }

    private static void WriteChunk(MemoryStream png, ReadOnlySpan<byte> type, params ReadOnlyMemory<byte>[] parts)
    {
        png.Write(BigEndian((uint)parts.Sum(part => part.Length)));
        int start = (int)png.Length;
        png.Write(type);
        Array.ForEach(parts, part => png.Write(part.Span));
        uint crc = uint.MaxValue;
        foreach (byte next in png.GetBuffer().AsSpan(start..(int)png.Length))
        {
            crc = CrcTable[(byte)crc ^ next] ^ (crc >> 8);
        }

        png.Write(BigEndian(~crc));
    }

    private static uint CrcOfByte(uint value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            value = (value >> 1) ^ ((value & 1) * 0xEDB88320);
        }

        return value;
    }

    private static byte[] BigEndian(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    /// <summary>Deflate blocks, with the length and the checksum of what they hold.</summary>
    internal sealed record Band(ReadOnlyMemory<byte> Blocks, int Length, uint Adler);
}
