home: Ana sayfa
posts: Yazılar
pages: Sayfalar
categories: Kategoriler
languages: Diller
breadcrumbs: Sayfa yolu
comments: Yorumlar
draft: Taslak
older: Daha eski
newer: Daha yeni
older_posts: Daha eski yazılar
newer_posts: Daha yeni yazılar
more_posts: Diğer yazılar
more_pages: Diğer sayfalar
not_found: Sayfa bulunamadı
nothing_here: Bu adreste bir şey yok.
callout_note: Not
callout_tip: İpucu
callout_important: Önemli
callout_warning: Uyarı
callout_caution: Dikkat
search: Ara
search_none: Sonuç yok
search_one: 1 sonuç
search_many: "{count} sonuç"
search_more: Daha fazla sonuç
search_failed: Arama yüklenemedi. Bağlantıyı denetleyin veya sayfayı yenileyin.
search_needs_script: Arama için JavaScript gerekir.
archive: Arşiv
topics: Konular
tags: Etiketler
contents: İçindekiler
reading_time: "{count} dk okuma"
related: İlgili yazılar
backlinks: Bağlantı verenler
copy: Kopyala
copied: Kopyalandı
dark_theme: Koyu tema
skip: İçeriğe geç
menu: Menü
previous: Önceki
next: Sonraki
edit_page: Bu sayfayı düzenle
newest_posts: En yeni yazılar
all_pages: Tüm sayfalar…
link_to: Bağlantı
task: Görev
not_shown: "Burada gösterilmiyor: {name}"
revised: Güncellendi
latest: En yeni
versions: Sürümler
old_version: "Bu belgeler {name} sürümüne aittir; en yeni sürüm değildir."
to_latest: En yeni sürüme git
