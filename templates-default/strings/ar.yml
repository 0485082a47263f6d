home: الرئيسية
posts: المقالات
pages: الصفحات
categories: التصنيفات
languages: اللغات
breadcrumbs: مسار التنقل
comments: التعليقات
draft: مسودة
older: الأقدم
newer: الأحدث
older_posts: مقالات أقدم
newer_posts: مقالات أحدث
more_posts: مقالات أخرى
more_pages: صفحات أخرى
not_found: الصفحة غير موجودة
nothing_here: لا يوجد شيء في هذا العنوان.
callout_note: ملاحظة
callout_tip: نصيحة
callout_important: مهم
callout_warning: تحذير
callout_caution: تنبيه
