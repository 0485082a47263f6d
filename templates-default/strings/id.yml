home: Beranda
posts: Tulisan
pages: Halaman
categories: Kategori
languages: Bahasa
breadcrumbs: Jejak navigasi
comments: Komentar
draft: Draf
older: Lebih lama
newer: Lebih baru
older_posts: Tulisan lebih lama
newer_posts: Tulisan lebih baru
more_posts: Tulisan lainnya
more_pages: Halaman lainnya
not_found: Halaman tidak ditemukan
nothing_here: Tidak ada apa pun di alamat ini.
callout_note: Catatan
callout_tip: Kiat
callout_important: Penting
callout_warning: Peringatan
callout_caution: Hati-hati
search: Cari
search_none: Tidak ada hasil
search_one: 1 hasil
search_many: "{count} hasil"
search_more: Hasil lainnya
search_failed: Pencarian tidak dapat dimuat. Periksa koneksi atau muat ulang halaman.
search_needs_script: Pencarian memerlukan JavaScript.
archive: Arsip
topics: Topik
tags: Tag
contents: Daftar isi
reading_time: "{count} menit baca"
related: Tulisan terkait
backlinks: Ditautkan dari
copy: Salin
copied: Tersalin
dark_theme: Tema gelap
skip: Langsung ke isi
menu: Menu
previous: Sebelumnya
next: Berikutnya
edit_page: Sunting halaman ini
newest_posts: Tulisan terbaru
all_pages: Semua halaman…
link_to: Tautan ke
task: Tugas
not_shown: "Tidak ditampilkan di sini: {name}"
revised: Diperbarui
latest: Terbaru
versions: Versi
old_version: "Ini dokumentasi untuk {name}, bukan versi terbaru."
to_latest: Buka versi terbaru
